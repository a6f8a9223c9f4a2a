"""The command that writes the equations of a fluid, or of a class of fluids."""

from typing import Annotated

import typer

from wickbench import Database
from wickbench.cli.output import ConstantsOption, Format, FormatOption, InputsOption, show_all, tell
from wickbench.questions import of_fluids
from wickbench.support.glossary import ALL, LANGUAGES, MOLECULAR_CLASSES

app = typer.Typer()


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
    found = of_fluids.equation(
        Database(context.obj),
        fluid,
        property,
        temperature,
        fluid_class,
        method,
        inputs,
        constant,
        published,
        language,
    )
    if (
        not (temperature or fluid_class) and format is not Format.table
    ):  # the code's heading says it otherwise
        tell(["no range was given, so this is the fluid's working range"])
    tell(found.left_out, "left out")
    if format is Format.table:
        print(found.code, end="")
    else:
        show_all(found.table, format)
