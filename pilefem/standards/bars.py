"""Deformed reinforcing bars to JIS G 3112."""

# Nominal area of one bar, m2.
BAR_AREAS: dict[str, float] = {
    "D6": 31.67e-6,
    "D8": 49.51e-6,
    "D10": 71.33e-6,
    "D13": 126.7e-6,
    "D16": 198.6e-6,
    "D19": 286.5e-6,
    "D22": 387.1e-6,
    "D25": 506.7e-6,
    "D29": 642.4e-6,
    "D32": 794.2e-6,
    "D35": 956.6e-6,
    "D38": 1140e-6,
    "D41": 1340e-6,
    "D51": 2027e-6,
}

# Least yield stress, kPa.
YIELD_STRESSES: dict[str, float] = {"SD295": 295e3, "SD345": 345e3, "SD390": 390e3, "SD490": 490e3}
