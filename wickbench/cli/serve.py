"""The command that starts the dashboard."""

import os
import socket
from importlib.resources import files
from typing import Annotated

import typer

from wickbench import Database, WickbenchError
from wickbench.dashboard import access, jobs, warm_up
from wickbench.support.glossary import MAX_FILE_BYTES

app = typer.Typer()


@app.command()
def serve(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8501,
    host: str = "127.0.0.1",
    shared: Annotated[
        bool, typer.Option("--shared", help="Behind a proxy: nobody is curator without signing in.")
    ] = False,
) -> None:
    """Start the dashboard."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise WickbenchError(f"cannot listen on {host} port {port}: {error.strerror}") from None
    if shared:
        os.environ[access.SHARED] = "1"
    access.accounts()  # a mistake in them is reported now
    if context.obj:
        os.environ["WICKBENCH_DB"] = context.obj

    warm_up.load_pages()  # before the job's thread imports the same libraries
    jobs.opening = jobs.Job(Database)
    jobs.opening.has_begun.wait()
    if jobs.opening.has_ended.is_set():
        jobs.opening.result()  # a database that cannot be opened is reported now
        warm_up.prepare_first_page()

    from streamlit.web import bootstrap

    options = {
        "server_address": host,
        "server_port": port,
        "server_headless": True,
        "server_fileWatcherType": "none",
        "browser_serverAddress": host,  # or Streamlit asks an outside service for this machine's address
        "browser_gatherUsageStats": False,
        "server_maxUploadSize": MAX_FILE_BYTES >> 20,
        "client_showErrorDetails": "none",
        "client_toolbarMode": "viewer",
        "runner_postScriptGC": False,
        "theme_base": "light",
        "theme_primaryColor": "#A8551B",
        "theme_headingFontSizes": ["1.9rem", "1.45rem", "1.2rem"],
        "theme_baseFontSize": 15,
    }
    bootstrap.load_config_options(options)
    bootstrap.run(str(files("wickbench.dashboard.server") / "app.py"), False, [], options)
