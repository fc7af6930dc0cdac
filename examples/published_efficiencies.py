"""Simulated fin efficiencies beside those that the sources give. Prints tables in Markdown. About two minutes.

The sources did not measure efficiency: they computed it with a one-dimensional fin from their measured film
coefficients. Here the film comes from the correlation that suits each tube, at the source's conditions.
"""

from statistics import mean

import tubefin


def conduct(specimen: str, fluid: dict, flow: dict, thermal: dict) -> tubefin.Result:
    solver = {"model": "fin-conduction"}
    return tubefin.run(
        tubefin.Case(geometry={"specimen": specimen}, fluid=fluid, flow=flow, thermal=thermal, solver=solver)
    )


def row(name: str, conditions: str, published: float, results: list[tubefin.Result], key: str) -> float:
    """Prints a row, and returns the deviation of the simulations' mean from the published figure."""
    films = [result.conduction.film_coefficient for result in results]
    simulated, handbook = (
        [getattr(getattr(r.conduction, side), key) for r in results] for side in ("simulated", "handbook")
    )
    spread = f" ({min(simulated):.3f} to {max(simulated):.3f})" if len(results) > 1 else ""
    film = " to ".join(f"{value:,.0f}" for value in sorted({min(films), max(films)}))
    deviation = mean(simulated) / published - 1
    ours = f"{mean(simulated):.3f}{spread} | {100 * deviation:+.1f} % | {mean(handbook):.3f}"
    print(f"| `{name}` | {conditions} | {film} | {published} | {ours} |")
    return deviation


def kedzierski_kim() -> float:
    results = [
        conduct(
            "kedzierski-kim",
            {"name": name, "temperature": "25 degC"},
            {"hydraulic_reynolds": reynolds},
            {"wall_temperature": "35 degC"},
        )
        for name, numbers in (("water", (300, 1400)), ("40% ethylene glycol", (100, 500)))
        for reynolds in numbers
    ]
    return row(
        "kedzierski-kim",
        "surface efficiency; water at Re_h 300 and 1400, glycol at 100 and 500",
        0.74,
        results,
        "weighted_efficiency",
    )


def el_sayed(name: str, published: float) -> float:
    result = conduct(
        name,
        {"name": "air", "temperature": "48 degC"},
        {"hydraulic_reynolds": 5e4},
        {"heat_flux": "20 kW/m^2"},
    )
    return row(name, "air at Re_h 50,000", published, [result], "fin_efficiency")


def snider(name: str) -> float:
    water, flux = {"name": "water", "temperature": "80 degF"}, {"heat_flux": "100 kW/m^2"}
    results = [conduct(name, water, {"reynolds": reynolds}, flux) for reynolds in (10000, 30000)]
    return row(
        name,
        "water at Re 10,000 and 30,000",
        tubefin.specimens()[name].published["fin_efficiency"],
        results,
        "fin_efficiency",
    )


def wolverine(material: str, film: float) -> tuple[float, float]:
    """The simulated efficiency of the catalogue low-fin tube, and its deviation from Eq. 1.33."""
    thermal = {"film_coefficient": film, "wall_temperature": "60 degC"}
    geometry = {"specimen": "low-fin-26", "material": material}
    result = tubefin.run(tubefin.Case(geometry=geometry, fluid={"temperature": "20 degC"}, thermal=thermal))
    return result.fin_efficiency, result.fin_efficiency / result.conduction.handbook.fin_efficiency - 1


def main() -> None:
    print("| Specimen | Conditions | Film, W/(m² K) | Published | Simulated | Deviation | Our 1D formula |")
    print("|---|---|---|---|---|---|---|")
    kedzierski_kim()
    for name in ("6-continuous", "6-in-line", "6-staggered", "12-in-line", "12-staggered"):
        el_sayed(f"el-sayed-{name}", 0.94 if name.startswith("6") else 0.98)
    for number in (3, 4, 5):
        snider(f"snider-{number}")
    films = (100, 1000, 5000, 20000)
    print("\n| Metal |", " | ".join(f"h = {film:,}" for film in films), "|\n|---|---|---|---|---|")
    for material in ("copper", "brass", "cupronickel-70-30", "stainless-steel"):
        cells = (wolverine(material, film) for film in films)
        print(f"| {material} |", " | ".join(f"{value:.3f} ({100 * off:+.1f} %)" for value, off in cells), "|")


if __name__ == "__main__":
    main()
