"""A calculator's form, laid out from its input model and bound to what was typed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from calculators.engine.power.loads import Load
from calculators.engine.schema import Input
from calculators.engine.year import MONTH_ABBREVIATIONS
from calculators.fields import Spec, choice_key, join, specs
from calculators.forms.values import Tree, as_text, branch, leaf, nest, row_numbers
from calculators.models.upload import REFERENCE_PREFIX
from calculators.registry import Calculator, FormSection, Json
from calculators.reports.formats import Formats, number
from calculators.resolve import CATALOG_KEY, catalog_name
from calculators.sources import source

_MOST_IN_A_LIST = 60  # beyond this, a picker is searched by typing
UPLOAD_OF_KIND = {"location": "weather", "profile": "profile"}


@dataclass
class Node:
    """One control, or a group of them. `kind` names its template in forms/."""

    kind: str
    path: str
    spec: Spec
    label: str
    unit: str = ""
    value: str = ""
    placeholder: str = ""
    options: list[tuple[str, str, bool]] = field(default_factory=list)  # value sent, words, chosen
    children: list["Node"] = field(default_factory=list)
    more: list["Node"] = field(default_factory=list)  # folded away
    search: str = ""  # the catalog kind that typing looks through
    upload: str = ""  # the kind of file that can fill it
    uploaded: str = ""  # the name of that file's content
    removable: bool = False
    error: str = ""
    note: str = ""

    @property
    def template(self) -> str:
        return f"forms/{self.kind}.html"

    @property
    def named(self) -> dict[str, "Node"]:
        return {node.spec.name: node for node in (*self.children, *self.more)}

    def walk(self) -> Iterator["Node"]:
        yield self
        for node in (*self.children, *self.more):
            yield from node.walk()

    @property
    def more_has_error(self) -> bool:
        return any(inner.error for node in self.more for inner in node.walk())

    @property
    def more_is_typed(self) -> bool:
        return any(inner.value for node in self.more for inner in node.walk() if inner.kind != "hidden")


@dataclass
class BoundSection:
    section: FormSection
    nodes: list[Node]

    @property
    def template(self) -> str:
        return self.section.template or "forms/section.html"

    @property
    def named(self) -> dict[str, Node]:
        return {node.spec.name: node for node in self.nodes}

    @property
    def has_error(self) -> bool:
        return any(inner.error for node in self.nodes for inner in node.walk())


class Form:
    def __init__(
        self, calculator: Calculator[Any, Any], fields: Mapping[str, str], defaults: Json, currency: str
    ) -> None:
        self._model: type[Input] = calculator.input_model
        self._tree, self._defaults, self._formats = nest(fields), defaults, Formats(currency)
        self._sections = calculator.form
        self._placed = {path for section in calculator.form for path in section.fields}
        self._listed: dict[str, list[str]] = {}

    def sections(self) -> list[BoundSection]:
        bound = [BoundSection(section, [*map(self.node, section.fields)]) for section in self._sections]
        if rest := self._members(self._model, "", self._tree, self._defaults):
            bound.append(BoundSection(FormSection("Other assumptions", (), folded=True), rest))
        return bound

    def node(self, path: str) -> Node:
        """The control at a path that ends in a field's name."""
        model, typed, default = self._model, self._tree, self._defaults
        *parents, name = path.split(".")
        for step in parents:
            typed, default = branch(typed.get(step)), branch(default.get(step))
            model = model if step.isdecimal() else specs(model)[step].model
        return self._node(specs(model)[name], path, typed.get(name), default.get(name))

    def _members(self, model: type[Input], path: str, typed: Tree, defaults: Json) -> list[Node]:
        nodes = [
            self._node(spec, join(path, name), typed.get(name), defaults.get(name))
            for name, spec in specs(model).items()
            if join(path, name) not in self._placed
        ]
        return [node for node in nodes if node.kind != "group" or node.children or node.more]

    def _node(self, spec: Spec, path: str, typed: Any, default: Any) -> Node:
        node = Node("text", path, spec, spec.label, self._formats.unit(spec.unit), leaf(typed))
        usual = spec.default if default is None else default
        if spec.widget == "none":
            node.kind = "hidden"
        elif spec.shape == "group":
            self._fill_group(node, branch(typed), default)
        elif spec.shape == "rows":
            self._fill_rows(node, branch(typed))
        elif spec.widget == "months":
            ticked = row_numbers(typed) if typed else usual or ()
            node.kind = "months"
            node.options = [(str(n), name, n in ticked) for n, name in enumerate(MONTH_ABBREVIATIONS, 1)]
        elif spec.is_monthly:
            node.kind = "monthly"
            for month, name in enumerate(MONTH_ABBREVIATIONS):
                text, hint = leaf(branch(typed).get(str(month))), as_text(spec, usual[month]) if usual else ""
                node.children.append(Node("text", join(path, month), spec, name, "", text, hint))
        elif spec.shape == "choice":
            _fill_choice(node, usual)
        else:
            node.placeholder = as_text(spec, usual)
        return node

    def _fill_rows(self, node: Node, typed: Tree) -> None:
        node.kind = "loads" if issubclass(node.spec.model, Load) else "rows"
        for index in row_numbers(typed)[: 2 * (node.spec.max_length or len(typed))]:
            label = f"{node.label}, row {len(node.children) + 1}"
            row = Node("group", join(node.path, index), node.spec, label, removable=True)
            self._fill_group(row, branch(typed.get(str(index))), None)
            if node.kind == "loads":
                _hint_hours(row.named)
            node.children.append(row)

    def _fill_group(self, node: Node, typed: Tree, default: Any) -> None:
        model = node.spec.model
        members = self._members(model, node.path, typed, {} if catalog_name(default) else branch(default))
        if not model.catalog_kind:
            node.kind = "group"
            node.children = [member for member in members if not member.spec.folded]
            node.more = [member for member in members if member.spec.folded]
            return
        node.kind, node.value, node.more = "picker", leaf(typed.get(CATALOG_KEY)), members
        node.placeholder = catalog_name(default) or ""
        node.upload = "" if node.removable else UPLOAD_OF_KIND.get(model.catalog_kind, "")
        if node.value or node.placeholder:
            # The entry's own figures apply here, not the defaults of one that is typed in.
            for inner in (inner for member in members for inner in member.walk()):
                inner.placeholder = ""
        if node.value.startswith(REFERENCE_PREFIX):
            node.uploaded = _name_of(model.catalog_kind, node.value)
        elif model.catalog_kind == "profile":
            node.kind = "picker" if any(member.value for member in members) else "upload"
            node.uploaded = node.named["name"].value or "Metered load"
        elif len(names := self._names(model.catalog_kind)) > _MOST_IN_A_LIST:
            node.search = model.catalog_kind
        else:
            listed = dict.fromkeys([*names, node.value])
            node.options = [(name, name, name == node.value) for name in listed if name]
        # A climate is sixty boxes: too much to repeat for each town in a list.
        if node.removable and model.catalog_kind == "location" and not node.more_is_typed:
            node.more = []

    def _names(self, kind: str) -> list[str]:
        if kind not in self._listed:
            self._listed[kind] = source(kind).search("", _MOST_IN_A_LIST + 1)
        return self._listed[kind]


def _name_of(kind: str, reference: str) -> str:
    try:
        return (
            str(getattr(source(kind).find(reference[:200]), "name", "")) if reference.isprintable() else "?"
        )
    except LookupError:
        return "An uploaded file"


def _hint_hours(load: dict[str, Node]) -> None:
    """Left blank, the hours are those of the window."""
    with suppress(ValueError):
        window = Load(watts=0, start=load["start"].value, end=load["end"].value)
        load["hours_per_day"].placeholder = number(window.window_hours)


def _fill_choice(node: Node, usual: Any) -> None:
    """The usual choice is sent as nothing, so that an untouched row is still a blank row."""
    choices = node.spec.choices
    usual_key = "" if usual is None else choice_key(usual)
    if usual is False and not node.spec.widget and choices["true"][1] == "Yes":
        node.kind, node.value = "checkbox", "true" if node.value == "true" else ""
        return
    node.kind = "radio" if node.spec.widget == "radio" else "select"
    node.value = "" if node.value == usual_key else node.value
    words = {"" if key == usual_key else key: text for key, (_, text) in choices.items()}
    if "" not in words and not (node.kind == "radio" and node.spec.required):
        words = {"": "Choose" if node.spec.required else "Automatic", **words}
    node.options = [(key, text, key == node.value) for key, text in words.items()]


def annotate(nodes: list[Node], errors: Mapping[str, str], notes: Mapping[str, str]) -> None:
    """Put each message at its field, or else at the nearest group around it."""
    at_path = {inner.path: inner for node in nodes for inner in node.walk() if inner.kind != "hidden"}
    for path, message in errors.items():
        while path and path not in at_path:
            path = path.rpartition(".")[0]
        if path and message not in at_path[path].error:
            at_path[path].error = f"{at_path[path].error} {message}".strip()
    for path in notes.keys() & at_path.keys():
        at_path[path].note = notes[path]
