"""What every pixel's history must satisfy."""

import json

import numpy as np
import pytest

LEVEL = 1.001 / 255


def terms_of(lit):
    terms = [light[name] for light in lit["lights"] for name in ("ambient", "diffuse", "specular")]
    return np.sum([lit["emission"], lit["global_ambient"], *terms], axis=0)


def check(history, pixel):
    """`pixel` has the four bytes of a picture that was drawn with no probe."""
    told = json.loads(history.to_json())
    assert told["color"] == pytest.approx(np.divide(pixel, 255), abs=1e-6), history
    assert not [note for note in told["notes"] if "not the pixel" in note], history
    color = None
    for place, fragment in enumerate([*told["fragments"], None]):
        for clear in told["clears"]:
            color = clear.get("color", color) if clear["after_fragments"] == place else color
        if fragment is not None:
            assert color is None or fragment["color_before"] == pytest.approx(color, abs=1e-6), history
            _check_fragment(fragment, told["samples"], history)
            color = fragment["color_after"]
    assert color == pytest.approx(told["color"], abs=LEVEL), history


def _check_fragment(fragment, samples, history):
    if fragment["outcome"] != "drawn":
        assert fragment["color_after"] == fragment["color_before"], history
    for test in fragment["tests"]:
        value, against = test["value"], test["against"]
        relation = "less" if value < against else "greater" if value > against else "equal"
        expected = {"always": True, "not-equal": value != against}.get(test["function"], relation in test["function"])
        assert samples > 1 or test["passed"] == expected, history
    if vertices := fragment.get("vertices"):
        weights = [vertex["weight"] for vertex in vertices]
        mean = np.dot(weights, [vertex["color"] for vertex in vertices])
        assert sum(weights) == pytest.approx(1, abs=1e-3), history
        assert mean == pytest.approx(fragment.get("primary_color", mean), abs=LEVEL), history
    if "normal" in fragment:
        assert terms_of(fragment) == pytest.approx(fragment["sum"], abs=1e-4), history
        for lit in vertices or [fragment] * (samples == 1):
            if "secondary_color" not in fragment:
                assert terms_of(lit).clip(0, 1) == pytest.approx(lit["clamped"], abs=1e-3), history
    changes = {"blend", "logic_op", "transparency", "color_mask"} & fragment.keys()
    if fragment["outcome"] == "drawn" and not changes and fragment.get("samples_passed", 1) == samples:
        assert np.clip(fragment["color"], 0, 1) == pytest.approx(fragment["color_after"], abs=LEVEL), history
