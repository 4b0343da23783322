import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from calculators.sources import source
from catalog.models import Absorber, Cover, Crop, DryerCost, HeatingFuel, Insulation

pytestmark = pytest.mark.usefixtures("starter")

KINDS = {
    "crop": Crop,
    "cover": Cover,
    "absorber": Absorber,
    "insulation": Insulation,
    "heating_fuel": HeatingFuel,
}


@pytest.mark.parametrize(("kind", "model"), KINDS.items())
def test_every_starter_row_is_sound_and_says_where_it_comes_from(kind, model):
    assert model.objects.count() >= 4
    for row in model.objects.all():
        row.full_clean()
        assert row.note
        assert source(kind).find(row.name.upper()).name == row.name


def test_the_admin_refuses_what_a_study_would():
    with pytest.raises(ValidationError) as refusal:
        Crop(name="Wetter", initial_moisture=0.2, final_moisture=0.3, safe_temp_c=50).full_clean()
    assert list(refusal.value.message_dict) == ["final_moisture"]


@pytest.mark.parametrize("model", [*KINDS.values(), DryerCost])
def test_admin_screens_open(admin_client, model):
    row, screen = model.objects.first(), f"admin:catalog_{model._meta.model_name}"
    for url in (reverse(f"{screen}_changelist"), reverse(f"{screen}_change", args=[row.pk])):
        assert row.name in admin_client.get(url).text
