"""The codes of ROBA-ES from plain loops, as a reference. The ranges are taken from the manual apart from catalog/."""

SIZES = ["14", "14-32", "19", "19-37.5", "24", "24-50", "28", "38", "42", "48", "55", "65"]
REGULAR = [size for size in SIZES if "-" not in size]


def ranges(sizes, lows, highs):
    return {size: range(low, high + 1) for size, low, high in zip(sizes, lows, highs, strict=True)}


# Where a clamping torque table ends before the bore range does, its end stands here.
BORES = {
    "0": ranges(REGULAR, [6, 10, 15, 19, 20, 28, 35, 40, 45], [16, 25, 32, 38, 45, 50, 55, 70, 80]),
    "1": ranges(REGULAR, [6, 10, 15, 19, 20, 28, 35, 40, 45], [14, 20, 28, 38, 45, 50, 60, 70, 75]),
    "2": ranges(REGULAR, [6, 6, 8, 10, 12, 14, 20, 20, 38], [15, 24, 28, 38, 45, 55, 60, 70, 80]),
    "3": ranges(REGULAR, [8, 8, 10, 14, 18, 22, 22, 40, 45], [16, 25, 32, 38, 45, 50, 55, 70, 80]),
    "4": ranges(REGULAR[:4], [12, 20, 25, 35], [12, 20, 25, 35]),
    "5": ranges(REGULAR[:5], [5, 8, 10, 14, 15], [16, 25, 28, 36, 45]),
}
STEEL_SHRINK = ranges(SIZES[1:8], [6, 10, 10, 16, 15, 19, 22], [14, 20, 16, 28, 24, 38, 45])
ATEX_MAX = dict(zip(REGULAR, [15, 20, 28, 35, 45, 50, 55, 70, 80], strict=True))
KEYWAY_MAX = {"0": ATEX_MAX, "1": dict(zip(REGULAR, [12, 18, 22, 32, 36, 42, 52, 58, 63], strict=True))}
PAIRS = ["00", "01", "02", "11", "12", "22", "33", "40", "44", "55"]


def codes():
    for size in SIZES:
        regular = size in REGULAR
        for build in "02" if regular else "0":
            for element in "0156":
                for hub1, hub2 in PAIRS:
                    for design in "F" if size in REGULAR[5:] else "AP":
                        if design == "P" and hub1 + hub2 != "11":
                            continue
                        table1, table2 = (STEEL_SHRINK,) * 2 if design == "P" else (BORES[hub1], BORES[hub2])
                        keyway = regular and hub1 in "01" and hub2 in "012"
                        atex = regular and build == "0" and hub1 in "012" and hub2 in "012"
                        for bore1 in table1.get(size, ()):
                            for bore2 in table2.get(size, ()):
                                code = f"{size}/94{build}.{element}{hub1}{hub2}.{design}/Ød{bore1}/Ød{bore2}"
                                yield code
                                explosive = (
                                    atex
                                    and (hub1 != "0" or bore1 <= ATEX_MAX[size])
                                    and (hub2 != "0" or bore2 <= ATEX_MAX[size])
                                )
                                if explosive:
                                    yield code + "/ATEX"
                                if (
                                    keyway
                                    and bore1 <= KEYWAY_MAX[hub1][size]
                                    and (hub2 == "2" or bore2 <= KEYWAY_MAX[hub2][size])
                                ):
                                    yield code + "/keyway"
                                    if explosive:
                                        yield code + "/keyway/ATEX"
