"""The command that writes the equations of a fluid, or of a class of fluids."""

from typing import Annotated

import typer

from wickbench import Database, WickbenchError
from wickbench.cli.output import ConstantsOption, Format, FormatOption, InputsOption, show_all, tell
from wickbench.support import units
from wickbench.support.glossary import ALL, LANGUAGES, MOLECULAR_CLASSES, PROPERTIES

app = typer.Typer()


def _span(temperature: str | None) -> tuple[float | None, float | None]:
    if temperature is None:
        return None, None
    if temperature.count(":") != 1:
        raise WickbenchError("an equation needs a range of temperature, as in -T 0degC:120degC")
    low, high = units.span(temperature, "K", "the temperature")
    return low, high


def _property_of_class(first: str | None, second: str | None) -> str | None:
    """With a class there is no fluid, so the property comes first."""
    if second is not None or first not in (None, *PROPERTIES):
        raise WickbenchError(
            f"--class takes no fluid, and one property at most: choose from {', '.join(PROPERTIES)}"
        )
    return first


@app.command()
def equation(
    context: typer.Context,
    fluid: Annotated[str | None, typer.Argument(help="Leave it out with --class.")] = None,
    property: Annotated[str | None, typer.Argument(help="By default, all of them.")] = None,
    temperature: Annotated[
        str | None,
        typer.Option("--temperature", "-T", help="As in 0degC:120degC. By default, the working range."),
    ] = None,
    fluid_class: Annotated[
        str | None,
        typer.Option("--class", help=f"For any fluid's constants: {', '.join((*MOLECULAR_CLASSES, ALL))}"),
    ] = None,
    method: Annotated[str | None, typer.Option(help="A published one, with this fluid's constants.")] = None,
    inputs: InputsOption = None,
    constant: ConstantsOption = None,
    published: Annotated[bool, typer.Option("--published", help="The best published methods.")] = False,
    language: Annotated[str, typer.Option(help=", ".join(LANGUAGES))] = "text",
    format: FormatOption = Format.table,
) -> None:
    """Write the properties of a fluid, or of a class of fluids, as equations that are ready to paste."""
    language = language.lower()
    if constant and property is None and fluid in PROPERTIES:
        property = fluid
    fluid = units.fluid_text(fluid, constant)
    if fluid_class is not None:
        if temperature or method or inputs not in (None, "constants"):
            raise WickbenchError(
                "--class writes the best methods from constants for any temperature: "
                "-T, --method and --inputs are for a fluid"
            )
        property = _property_of_class(fluid, property)
        found = Database(context.obj).class_equations(fluid_class, property=property, language=language)
    elif fluid is not None:
        low, high = _span(temperature)
        found = Database(context.obj).equations(
            fluid,
            low,
            high,
            property=property,
            method=method,
            language=language,
            inputs=inputs,
            published=published,
        )
        if temperature is None and format is not Format.table:  # the code's heading says it otherwise
            tell(["no range was given, so this is the fluid's working range"])
    else:
        raise WickbenchError("name a fluid, or a class of fluids, as in --class nonpolar")
    tell(found.left_out, "left out")
    if format is Format.table:
        print(found.code, end="")
    else:
        show_all(found.table, format)
