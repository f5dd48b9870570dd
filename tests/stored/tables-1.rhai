table("a, b", #{ number: [1 / 3, -2.5e-7, 1e20, ()], "text #1": ["1.5", "null", "say \"µ\"\n", ""] });
table("empty", #{ x: [] });
