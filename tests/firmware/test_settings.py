import pytest

from vanepilot import Settings


def test_an_unknown_name_is_named_with_its_nearest():
    with pytest.raises(ValueError, match=r"'boat.lenght'.*boat.length"):
        Settings({"boat.lenght": 7})


@pytest.mark.parametrize("value", [-1, 1e9, float("nan"), "long", True, [7]])
def test_a_bad_value_is_refused_with_unit_and_range(value):
    with pytest.raises(ValueError, match=r"boat.length must be 0.5 to 40 m"):
        Settings({"boat.length": value})


def test_words_are_read_in_any_case():
    assert Settings({"rig.kind": " AeroRig"})["rig.kind"] == "aerorig"


def test_gains_follow_the_dimensions_until_they_are_overridden():
    settings = Settings({"boat.length": 4})
    short = settings["helm.lead"]
    settings.set("boat.length", 16)
    assert settings["helm.lead"] == pytest.approx(2 * short)
    settings.set("helm.lead", 1)
    assert settings["helm.lead"] == 1
    settings.set("helm.lead", None)
    assert settings["helm.lead"] == pytest.approx(2 * short)


def test_one_bad_value_changes_nothing():
    settings = Settings()
    with pytest.raises(ValueError, match=r"rotor.safe_rpm"):
        settings.update({"boat.length": 9, "rotor.safe_rpm": 5000})
    assert settings.overrides() == {}


@pytest.mark.parametrize("length", [0.5, 1, 7, 15, 40])
def test_every_default_is_within_its_own_range(length):
    settings = Settings({"boat.length": length})
    everything = {name: settings[name] for name in settings.names()}
    assert Settings(everything).overrides() == everything
