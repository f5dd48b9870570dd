"""The package gives the command's numbers and texts."""

import pickle
from pathlib import Path

import numpy as np
import pandas
import pytest

import cutforce

DRILL = cutforce.Model("twist-drill-c45")


def test_simulate_gives_the_commands_fields(command):
    for name, arguments, options in [
        ("twist-drill-c45", ["--hole"], {"hole": True}),
        ("stack-drill", [], {}),
        ("milling-benchmark", [], {}),
    ]:
        assert cutforce.simulate(cutforce.Model(name), **options) == command("simulate", name, "--json", *arguments)
    stack = cutforce.simulate(cutforce.Model("stack-drill"))
    assert stack["layers.1.mean.thrust_n"] == stack.layers[1].mean.thrust_n > stack.mean.thrust_n


def test_series_edge_plan_and_lobes_give_the_commands_numbers(command):
    command("simulate", "slot-rey", "--series", "series.csv", "--edge", "edge.csv")
    for function, file in [(cutforce.series, "series.csv"), (cutforce.edge, "edge.csv")]:
        saved = pandas.read_csv(file)
        pandas.testing.assert_frame_equal(pandas.DataFrame(function(cutforce.Model("slot-rey"))), saved, check_dtype=False, rtol=1e-12)
    planned = cutforce.plan(cutforce.Model("stack-drill"), at_most={"thrust_n": "0.4 kN"})
    assert planned.stages == command("plan", "stack-drill", "--at-most", "thrust_n=400", "--json")["stages"]
    assert cutforce.simulate(planned.model, hole=True).hole.max.thrust_n <= 400
    chart = cutforce.lobes(cutforce.Model("milling-benchmark"), speeds=np.array([5000, 18000]), limit={"process.axial_depth": (0, 10)})
    points = command("lobes", "milling-benchmark", "--speeds", "5000,18000", "--limit", "0:10", "--json")["points"]
    assert list(chart.limit) == [point["limit"] for point in points] and list(chart.kind) == ["hopf", "flip"]


def test_a_sweep_takes_grids_cases_and_frames():
    grid = cutforce.sweep(DRILL, {"tool.diameter": range(9, 11), "process.feed": np.linspace(0.1, 0.2, 3)})
    frame = pandas.DataFrame(grid)
    assert frame.shape[0] == 6 and isinstance(grid.thrust_n, np.ndarray)
    cases = frame[["tool.diameter", "process.feed"]]
    for over in (cases, cases.to_dict("records"), cases.to_records(index=False)):
        assert np.array_equal(cutforce.sweep(DRILL, over).thrust_n, grid.thrust_n)
    assert grid["zones.lip.torque_nm"][-1] == cutforce.simulate(DRILL.variant({"process.feed": np.float64(0.2)})).zones.lip.mean.torque_nm
    with pytest.raises(KeyError, match="thrust_n"):
        grid["thrustn"]


def test_studies_equal_those_of_a_script():
    Path("study.rhai").write_text("""
        let drill = model("twist-drill-c45");
        let vary = #{ "process.feed": [0.1, 0.2], "law.kc11": #{ std: "5 %" } };
        table("bands", uncertainty(drill, #{ vary: vary, samples: 50, seed: 3 }).bands);
        table("best", optimize(drill, #{ maximize: "power_w", over: #{ "process.feed": [0.1, 0.3] }, at_most: #{ thrust_n: 3000 } }).table);
        plot("edge", drill);""")
    script = cutforce.run("study.rhai")
    spread = cutforce.uncertainty(DRILL, vary={"process.feed": (0.1, 0.2), "law.kc11": {"std": "5 %"}}, samples=50, seed=3)
    assert spread.bands["thrust_n.std"] == script.tables.bands["thrust_n.std"]
    assert (
        cutforce.optimize(DRILL, maximize="power_w", over={"process.feed": (0.1, 0.3)}, at_most={"thrust_n": 3000}).value
        == script.tables.best.value[0]
    )
    assert script.plots.edge.svg == cutforce.plot(DRILL).svg and not Path("out").exists()


def recording():
    """Synthetic: 3000 N and 8 N·m for a second, over an offset."""
    time = np.arange(0, 3, 1e-3)
    cut = (time > 1) & (time < 2)
    return pandas.DataFrame(
        {"Time [s]": time, "Fz [N]": 20 + 3000 * cut + np.sin(900 * time), "Mz [N·m]": 8 * cut + 0.01 * np.sin(700 * time)}
    )


def test_recordings_may_be_files_frames_or_arrays(command):
    frame = recording()
    frame.to_csv("cut.csv", index=False)
    expected = command("measure", "cut.csv", "--json")["channels"]["Fz"]["mean"]
    assert expected == pytest.approx(3000, rel=1e-3)
    clocked = frame.drop(columns="Time [s]").set_index(pandas.date_range("2026-01-01", periods=len(frame), freq="1ms"))
    for given in (Path("cut.csv"), frame, frame.set_index("Time [s]"), clocked, {name: frame[name].to_numpy() for name in frame}):
        assert cutforce.measure(given).channels.Fz.mean == pytest.approx(expected, rel=1e-9)
    for array, options in [(frame.to_numpy(), {}), (frame["Fz [N]"].to_numpy(), {"rate": 1000})]:
        assert next(iter(cutforce.measure(array, **options).channels.values())).mean == pytest.approx(3000, rel=1e-3)
    frame.loc[1500, "Fz [N]"] = np.nan
    with pytest.raises(cutforce.InputError, match="row 1501"):
        cutforce.measure(frame)


def test_a_frame_of_tests_or_of_one_recording_is_fitted():
    drill = cutforce.Model(
        {"material": "C45", "tool": {"type": "twist_drill", "diameter": 10, "point": "split"}, "process": {"type": "drilling"}}
    )
    drill = drill.variant({"process.cutting_speed": 30, "process.feed": 0.2})
    runs = cutforce.sweep(drill.variant({"law.kc11": 2100, "law.mc": 0.2}), {"process.feed": [0.1, 0.2, 0.3]})
    tests = pandas.DataFrame(
        {"f [mm/rev]": runs["process.feed"], "Thrust [kN]": runs.thrust_n / 1e3, "torque_nm": [*runs.torque_nm[:2], None]}
    )
    fitted = cutforce.calibrate(drill, tests, ["law.kc11", "law.mc"]).model
    assert (fitted["law.kc11"], fitted["law.mc"]) == pytest.approx((2100, 0.2), rel=1e-5)
    fitted.save("fitted.yaml")
    assert cutforce.Model("fitted.yaml")["law.mc"] == fitted["law.mc"]
    assert cutforce.compare(drill, recording(), channels="thrust_n=Fz,torque_nm=Mz").measured == pytest.approx([3000, 8], rel=1e-3)


def test_modes_come_from_arrays():
    frequency = np.arange(5.0, 3000, 5)
    response = 1e-7 / (1 - (frequency / 900) ** 2 + 0.06j * frequency / 900)
    found = cutforce.modes(np.column_stack([frequency, response.real, response.imag]), from_=100)
    assert dict(found.modes[0]) == pytest.approx({"frequency_hz": 900, "damping": 0.03, "stiffness_n_per_um": 10}, rel=1e-3)
    assert cutforce.simulate(cutforce.Model("end-mill-16").variant({"dynamics.modes": found.listed})).stability.stable


def test_errors_and_warnings_have_the_commands_text(command):
    Path("bad.yaml").write_text("base: twist-drill-c45\ntool: {diamter: 3}\n")
    with pytest.raises(cutforce.InputError) as error:
        cutforce.simulate(cutforce.Model("bad.yaml"))
    assert f"error: {error.value}\n" == command("simulate", "bad.yaml").stderr
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)
    Path("heavy.yaml").write_text("base: twist-drill-c45\nmachine: {thrust: 1 kN}\n")
    with pytest.warns(cutforce.ResultWarning) as caught:
        cutforce.simulate(cutforce.Model("heavy.yaml"))
    assert f"warning: {caught[0].message}\n" == command("simulate", "heavy.yaml").stderr and caught[0].filename == __file__
    with pytest.raises(cutforce.Error, match="no feed keeps"):
        cutforce.plan(DRILL, at_most={"thrust_n": 1})


@pytest.mark.parametrize("value", [np.nan, np.inf, 10**400, object(), [[1, 2], [3]], 1j, b"bytes", np.zeros((2, 2))])
def test_no_value_gets_past_the_checks(value):
    with pytest.raises((cutforce.InputError, TypeError, OverflowError)):
        cutforce.simulate(DRILL.variant({"process.feed": value}))


def test_notebooks_show_tables_and_plots_with_text_as_text():
    cases = cutforce.sweep(DRILL, [{"name": "<script>", "process.feed": 0.2}])
    assert "&lt;script&gt;" in cases._repr_html_() and "<script>" in repr(cases)
    assert "<table" in cutforce.simulate(DRILL)._repr_html_()
    assert "<img" in cutforce.lobes(cutforce.Model("milling-benchmark"), speeds=[5000, 6000])._repr_html_()
    assert "<img" in cutforce.run("stack")._repr_html_()
    cutforce.plot(pandas.DataFrame({"a": [1, 2], "b": [3, 5]}), x="a", y="b", png=True).save("plot.png")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_command_checks_a_native_law_in_a_process_of_its_own(command):
    Path("empty.so").write_text("no library")
    assert "empty.so" in command("plugin", "check", "empty.so").stderr
    assert command("--version").stdout.split() == ["cutforce", cutforce.__version__]
