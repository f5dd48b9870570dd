"""Whatever a data frame or an array states is kept, or refused."""

import numpy as np
import pandas
import pytest

import cutforce

DRILL = cutforce.Model("twist-drill-c45")
TIME = np.arange(2000) / 1000
# Synthetic: a cut of 500 N from 0.6 to 1.4 s.
THRUST = 500 * np.clip(10 * np.minimum(TIME - 0.5, 1.5 - TIME), 0, 1) + 0.5 * np.sin(0.37 * np.arange(2000) ** 2)


def assert_cut(result):
    assert result.channels.Fz.mean == pytest.approx(500, rel=1e-3)
    assert (result.window["from"] + result.window["to"]) / 2 == pytest.approx(1, rel=0.02)


def test_each_level_of_an_index_is_a_condition():
    levels = {"process.feed": [0.1, 0.2], "tool.helix_angle": [20, 30]}
    cases = pandas.DataFrame({"process.cutting_speed": 50}, pandas.MultiIndex.from_product(levels.values(), names=levels))
    np.testing.assert_allclose(cutforce.sweep(DRILL, cases).torque_nm, cutforce.sweep(DRILL, cases.reset_index()).torque_nm)
    assert len(set(cutforce.sweep(DRILL, cases).torque_nm)) == 4


def test_a_masked_value_was_not_measured():
    feeds = [0.1, 0.15, 0.2, 0.25]
    torques = cutforce.sweep(DRILL, {"process.feed": feeds})
    tests = {"feed": feeds, "thrust_n": torques.thrust_n, "torque_nm": np.ma.masked_less(torques.torque_nm * [1, 1, 0, 1], 0.01)}
    assert cutforce.calibrate(DRILL, tests, ["kc11"]).estimates.value[0] == pytest.approx(DRILL["law.kc11"], rel=1e-6)


def test_a_packed_record_array_is_read():
    records = np.zeros(2000, [("status", "u1"), ("time_s", "f8"), ("Fz", "f8")])
    records["time_s"], records["Fz"] = TIME, THRUST
    assert_cut(cutforce.measure(records))


@pytest.mark.parametrize("zone", [None, "UTC"])
def test_an_index_of_times_gives_the_rate(zone):
    frame = pandas.DataFrame({"Fz": THRUST}, pandas.date_range("2026-03-01", periods=2000, freq="ms", tz=zone))
    assert_cut(cutforce.measure(frame))
    assert_cut(cutforce.measure(frame.Fz))


def test_a_channel_can_be_ignored():
    assert list(cutforce.measure({"time_s": TIME, "Fz": THRUST, "Fx": TIME}, ignore="Fx").channels) == ["Fz"]


def test_a_law_that_is_defined_again_leaves_models_as_they_are():
    def define(kc):
        cutforce.law("redefined")(lambda h, b: {"cutting": kc * b * h})
        return DRILL.variant({"law": {"type": "redefined"}})

    first, second = define(1000), define(2000)
    torques = [cutforce.simulate(model).mean.torque_nm for model in (first, first.variant({"name": "copy"}), second)]
    assert torques == pytest.approx([torques[0], torques[0], 2 * torques[0]])


def test_a_model_keeps_its_hammer_test_in_another_folder(folder, monkeypatch):
    def save(path, stiffness):
        frequency = np.linspace(5, 3000, 600)
        response = 1 / (stiffness * (1 - (frequency / 900) ** 2 + 0.06j * frequency / 900))
        pandas.DataFrame({"f [Hz]": frequency, "Real [m/N]": response.real, "Imag [m/N]": response.imag}).to_csv(path, index=False)

    (folder / "other").mkdir()
    save("tip.csv", 9e7)
    save("other/tip.csv", 3e7)
    model = cutforce.Model("end-mill-16").variant({"dynamics": None}).variant({"dynamics": {"x": "tip.csv"}})
    before = cutforce.simulate(model).vibration
    monkeypatch.chdir(folder / "other")
    assert cutforce.simulate(model).vibration == before
