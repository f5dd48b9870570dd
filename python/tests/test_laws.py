"""Python laws, pickles, threads and signals."""

import os
import pickle
import signal
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest

import cutforce
from cutforce import Parameter

MILL = cutforce.Model("end-mill-16").variant({"dynamics": None})
VALUES = {"kc11": 1900, "mc": 0.25}


@cutforce.law(kc11=Parameter((100, 5000), "N/mm²"), mc=Parameter((0, 0.6), default=0.2), valid_for={"chip_thickness": (0.001, 1)})
def specific(h, b, kc11, mc):
    """Kienzle's cutting force."""
    return {"cutting": kc11 * b * h ** (1 - mc), "details": {"specific_mpa": kc11 * h**-mc}}


OWN = MILL.variant({"law": {"type": "specific", **VALUES}})


def test_a_python_law_sweeps_and_fits_like_the_built_in_one():
    over = {"process.feed_per_tooth": [0.05, 0.1, 0.15], "law.kc11": ["1.5 GPa", 2000]}
    built_in = MILL.variant({"law": {"type": "kienzle", "kf11": 0, **VALUES}})
    assert cutforce.sweep(OWN, over)["zones.flank.torque_nm"] == pytest.approx(cutforce.sweep(built_in, over).torque_nm, rel=1e-9)
    assert np.nanmin(cutforce.edge(OWN).specific_mpa) > 1900
    tests = pandas.DataFrame(cutforce.sweep(built_in, {"process.feed_per_tooth": [0.05, 0.1, 0.15]}))[
        ["process.feed_per_tooth", "torque_nm"]
    ]
    fitted = cutforce.calibrate(OWN.variant({"law.kc11": 900, "law.mc": 0.1}), tests, ["law.kc11", "law.mc"]).model
    assert (fitted["law.kc11"], fitted["law.mc"]) == pytest.approx((1900, 0.25), rel=1e-5)
    with pytest.raises(cutforce.InputError, match="from 100 to 5000"):
        cutforce.simulate(OWN.variant({"law.kc11": 1}))
    with pytest.warns(cutforce.ResultWarning, match="do not hold"):
        cutforce.simulate(OWN.variant({"process.feed_per_tooth": 0.0005}))


def test_an_exception_in_a_law_comes_back_with_its_traceback():
    @cutforce.law()
    def brittle(h):
        if h.max() > 0.12:
            raise ZeroDivisionError("too thick")
        return (h,)

    model = MILL.variant({"law": {"type": "brittle"}})
    with pytest.raises(ZeroDivisionError, match="too thick") as error:
        cutforce.sweep(model, {"process.feed_per_tooth": np.linspace(0.05, 0.2, 200)})
    assert traceback.extract_tb(error.tb)[-1].name == "brittle"
    assert cutforce.simulate(model).mean.torque_nm > 0


@pytest.mark.parametrize("result", [None, {"cuting": 1}, {"cutting": [1, 2]}, {"cutting": "much"}, {"cutting": 1j}, {"cutting": np.nan}])
def test_a_law_that_gives_no_forces_is_named(result):
    cutforce.law("odd")(lambda h: result)
    with pytest.raises(cutforce.Error, match="law"):
        cutforce.simulate(MILL.variant({"law": {"type": "odd"}}))


def test_a_law_that_cannot_be_used_is_refused_at_once():
    for declare, function in [
        (cutforce.law(), lambda h, k: h),
        (cutforce.law("kienzle"), lambda h: h),
        (cutforce.law("x", k=Parameter((2, 1))), lambda k: k),
    ]:
        with pytest.raises(cutforce.InputError):
            declare(function)
    assert cutforce.simulate(MILL).mean.torque_nm > 0


def test_models_and_results_pickle(folder, command):
    point = cutforce.Model(
        {"material": 4140, "tool": {"type": "twist_drill", "diameter": 8, "point": "split"}, "process": {"type": "drilling", "feed": 0.1}}
    )
    later = {"tool.point": "standard", "process.cutting_speed": 20}
    assert cutforce.simulate(pickle.loads(pickle.dumps(point)).variant(later)) == cutforce.simulate(point.variant(later))

    command("plugin", "new", "own", "--lang", "rhai")
    Path("lip.csv").write_text("x,y,z,rake\n0,0,0,-20\n5,0,2,20\n")
    measured = cutforce.Model({"base": "twist-drill-c45", "material": "C45", "tool": {"type": "edge_table", "points": "lip.csv"}})
    models = [cutforce.Model("own/model.yaml"), measured, OWN]
    results, packed = [cutforce.simulate(model) for model in models], pickle.dumps(models)
    for file in [*folder.glob("own/**/*.rhai"), Path("lip.csv")]:
        file.unlink()
    twice = pickle.loads(pickle.dumps(pickle.loads(packed)))
    assert [cutforce.simulate(model).mean for model in twice] == [result.mean for result in results]

    planned = pickle.loads(pickle.dumps(cutforce.plan(cutforce.Model("stack-drill"), at_most={"thrust_n": 400})))
    assert planned.table.depth_mm[0] == planned.model["process.stages.0.depth"] and planned.hole.time_s > 0


def test_a_sweep_on_a_dask_cluster_equals_the_plain_one():
    from dask.distributed import Client, LocalCluster

    @cutforce.law(kc=Parameter((0, 1e4), "N/mm²"))
    def local(h, b, kc):
        return kc * b * h, 0.3 * kc * b * h

    model, feeds = MILL.variant({"law": {"type": "local", "kc": 800}}), np.linspace(0.02, 0.2, 40)
    with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        parts = client.gather([client.submit(cutforce.sweep, model, {"process.feed_per_tooth": part}) for part in np.array_split(feeds, 4)])
    whole = pandas.concat(map(pandas.DataFrame, parts), ignore_index=True)
    pandas.testing.assert_frame_equal(whole, pandas.DataFrame(cutforce.sweep(model, {"process.feed_per_tooth": feeds})), check_exact=True)


ENDLESS = {
    "sweep": lambda: cutforce.sweep(cutforce.Model("orbital-rey-1"), {"process.axial_feed": np.linspace(0.01, 0.02, 5_000_000)}),
    "hole": lambda: cutforce.simulate(cutforce.Model("orbital-rey-1").variant({"tool.stiffness": 8, "workpiece.thickness": 60}), hole=True),
    "script": lambda: cutforce.run("endless.rhai", script_limits=1000),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_long_work_lets_other_threads_run_and_stops_on_ctrl_c(name):
    """The timer can fire only if the call has let go of the interpreter."""
    Path("endless.rhai").write_text("loop {}")
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[name]()
    assert cutforce.simulate(MILL).mean.torque_nm > 0


def test_threads_and_forks_get_their_own_results():
    models = [OWN.variant({"law.kc11": 1000 + 100 * index}) for index in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cutforce.simulate, models)) == [cutforce.simulate(model) for model in models]
    time.sleep(0.1)
    if (child := os.fork()) == 0:
        signal.alarm(30)
        os._exit(len(cutforce.sweep(OWN, {"law.mc": [0.1, 0.2, 0.3]}).torque_nm))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 3
