"""The frame and the style of a sweep's report."""

PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<h1>{title}</h1>
<p id="summary">{summary}</p>
{cautions}
<details><summary>What all points share</summary><table id="case"></table></details>
<noscript><p class="caution">The curves need JavaScript. results.csv has every number.</p></noscript>

<section id="curves">
<h2>Curves</h2>
<p><label>Against <select id="axis"></select></label>
<span class="note">Bars are the mesh's error. Hollow points are outside their model's validity.
Click a simulated point for its fields.</span></p>
<div class="pair">
<div class="curve"><select class="quantity" aria-label="Quantity"></select>
  <select class="correlation" aria-label="Correlation"></select><div class="chart"></div><p class="note"></p></div>
<div class="curve"><select class="quantity" aria-label="Quantity"></select>
  <select class="correlation" aria-label="Correlation"></select><div class="chart"></div><p class="note"></p></div>
</div>
</section>

<section id="trade">
<h2>Heat transfer against pumping power</h2>
<p class="note" id="front-note"></p>
<div class="pair"><div id="front" class="chart"></div><div class="scroll"><table id="best"></table></div></div>
</section>

<section id="fields">
<h2>Fields</h2>
<p><select id="design" aria-label="Point"></select> <label><input type="checkbox" id="zoom"> Close-up</label></p>
<p class="note" id="field-note"></p>
<div class="pair" id="pictures"></div>
</section>

<section>
<h2>Points</h2>
<p class="note" id="points-note"></p>
<div class="scroll"><table id="points"></table></div>
</section>

<script type="application/json" id="data">{data}</script>
<script>{plotly}</script>
<script>{script}</script>
</body>
</html>
"""

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: white; max-width: 1320px;
  margin: 1.5em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.5em; margin-bottom: 0.2em; }
h2 { font-size: 1.2em; border-bottom: 1px solid #ccd3db; margin: 1.4em 0 0.5em; }
select { font: inherit; max-width: 100%; }
.note { color: #566170; font-size: 0.88em; }
.caution { background: #fff4dc; border-left: 4px solid #d9930d; padding: 0.4em 0.8em; margin: 0.4em 0; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(480px, 100%), 1fr)); gap: 1.5em; }
.pair > * { min-width: 0; }
.chart { height: 470px; }
.scroll { max-height: 470px; overflow: auto; }
table { border-collapse: collapse; font-size: 0.88em; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th { position: sticky; top: 0; background: #eef2f6; vertical-align: bottom; }
th, td { padding: 0.2em 0.6em; text-align: left; border-bottom: 1px solid #e3e8ee; }
td { white-space: nowrap; }
tr.doubtful { color: #8a5d00; }
tr.failed { color: #b2182b; }
tr.link:hover { background: #e6eef6; cursor: pointer; }
figure { margin: 0; max-width: 520px; }
canvas { width: 100%; display: block; }
canvas.scale { height: 14px; }
.ticks { display: flex; justify-content: space-between; font-size: 0.88em; }
"""
