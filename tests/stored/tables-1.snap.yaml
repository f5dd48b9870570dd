# The tables of the script beside this file. `cutforce test --update` rewrites it.
format: 1
tables:
  "a, b":
    columns: ["number", "text #1"]
    rows:
      - [0.333333333333, "1.5"]
      - [-2.5e-7, "null"]
      - [1e20, "say \"µ\"\n"]
      - [null, ""]
  "empty":
    columns: ["x"]
    rows: []
