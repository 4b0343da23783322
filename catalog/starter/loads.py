from catalog.models import Appliance, Preset, PresetItem
from catalog.names import match_key
from catalog.starter.files import add_missing, build, read


def load() -> None:
    note = "Typical figures. The appliance's own label is better."
    add_missing(Appliance, (build(Appliance, cells, note=note) for cells in read("appliances")))
    appliances = {match_key(appliance.name): appliance for appliance in Appliance.objects.all()}
    added = add_missing(Preset, (build(Preset, cells) for cells in read("presets")))
    presets = {preset.name: preset for preset in added}
    PresetItem.objects.bulk_create(
        build(
            PresetItem,
            cells,
            preset=presets[cells["preset"]],
            appliance=appliances[match_key(cells["appliance"])],
        )
        for cells in read("preset_items")
        if cells["preset"] in presets
    )
