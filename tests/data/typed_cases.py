"""Typed numbers and what they mean, for Python's reader and the browser's alike."""

READ = [
    ("7,325", "thousands", 7325),
    ("7,325", "decimal", 7.325),
    ("7 325", "unknown", 7325),
    ("7\u202f325,5", "unknown", 7325.5),
    ("7\u00a0325.5", "unknown", 7325.5),
    ("7'325", "unknown", 7325),
    ("1,234,567", "decimal", 1234567),
    ("1,234.5", "decimal", 1234.5),
    ("1.234,5", "unknown", 1234.5),
    ("1.234.567", "unknown", 1234567),
    ("0,275", "thousands", 0.275),
    ("12,5", "thousands", 12.5),
    ("1234,567", "thousands", 1234.567),
    (".5", "unknown", 0.5),
    ("5.", "unknown", 5),
    ("−20%", "unknown", -0.2),
    ("-20 %", "unknown", -0.2),
    ("– 3", "unknown", -3),
    (" +1,200 ", "thousands", 1200),
    ("1e-3", "unknown", 0.001),
    ("1.5E+03", "unknown", 1500),
]
REFUSED = [
    ("7,325", "two ways"),
    ("1e999", "too large"),
    *[
        (text, "not a number")
        for text in ["", "-", ",", "abc", "12abc", "1,23,4", "1.2.3", "7 32", "1 2", "--1", "0x10",
                     "nan", "Infinity", "1_000", "1,234,5", "5%%", "٣"]
    ],
]  # fmt: skip
