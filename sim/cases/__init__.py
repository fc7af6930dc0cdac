"""Cases: from what the user writes to validated numbers in SI."""
