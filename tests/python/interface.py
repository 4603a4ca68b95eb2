"""All that a user or a saved model sees of the registered provider. Run, it prints that as JSON."""

import contextlib
import json
import os
import tempfile
import unittest

from provider_test import REGISTRY, Feedback, core, reload_plugin_with_models
from qgis.PyQt.QtCore import QMetaType
from tool_test import make_layer, square

from convex_cover.portable.compat import number_of  # isort: skip


def name_of_type(number):
    name = getattr(QMetaType, "typeName", lambda _: QMetaType(number).name())(number)
    return name if isinstance(name, str) else name.decode()


def tools():
    return [each for each in REGISTRY.providerById("convexcover").algorithms()
            if not isinstance(each, core.QgsProcessingModelAlgorithm)]


def text_of(default):
    if isinstance(default, (bool, float)):
        return json.dumps(default).removesuffix(".0")
    return "" if default is None or default == core.NULL else str(default)


def public_names():
    """As in the record. It runs each tool, to see the fields."""
    source = os.path.abspath(make_layer("in.gpkg", [square(0, 0)], "EPSG:3857", name=["a"]))
    places = os.path.abspath(make_layer("places.gpkg", ["POINT (20 20)"], "EPSG:3857"))
    for tool in tools():
        values = {"INPUT": source, "COVERS": source, "FROM": places, "TOLERANCE": 1,
                  "CLAIM": "holds"}
        for each in tool.parameterDefinitions():
            is_optional = each.flags() & core.QgsProcessingParameterDefinition.Flag.FlagOptional
            yield (f"{tool.id()} parameter {each.name()} {each.type()} "
                   f"{'optional' if is_optional else 'required'} "
                   f"{text_of(each.defaultValue())}").strip()
            if each.isDestination():
                values[each.name()] = "TEMPORARY_OUTPUT"
        context, feedback = core.QgsProcessingContext(), Feedback()
        results, ok = tool.run(values, context, feedback)
        assert ok, feedback.textLog()
        for each in tool.outputDefinitions():
            yield f"{tool.id()} output {each.name()} {each.type()}"
            if each.type() == "outputVector":
                layer = core.QgsProcessingUtils.mapLayerFromString(results[each.name()], context)
                for field in layer.fields():
                    kind = name_of_type(number_of(field.type()))
                    yield f"{tool.id()} output {each.name()} field {field.name()} {kind}"


def whole_interface():
    with contextlib.suppress(unittest.SkipTest):
        reload_plugin_with_models()
    provider = REGISTRY.providerById("convexcover")
    seen = {"provider": [provider.name(), provider.versionInfo(), provider.svgIconPath()]}
    for each in provider.algorithms():
        seen[each.id()] = [each.displayName(), each.shortDescription(), each.shortHelpString(),
                           each.helpUrl(), each.tags(), each.group(), number_of(each.flags())]
        seen.update({f"{each.id()} {parameter.name()}": parameter.toVariantMap()
                     for parameter in each.parameterDefinitions()})
        seen.update({f"{each.id()} output {output.name()}": [output.type(), output.description()]
                     for output in each.outputDefinitions()})
    return seen


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print(json.dumps(whole_interface(), default=text_of), flush=True)
    os._exit(0)
