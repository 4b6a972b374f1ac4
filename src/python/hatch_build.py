"""Builds the native executable into the wheel."""
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class NativeExecutable(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent.parent
        project = checkout / "src" / "DaaMimo.Cli"
        if not project.is_dir():
            raise SystemExit("daamimo is built from a whole checkout: run pip wheel ./src/python.")
        if shutil.which("dotnet") is None:
            raise SystemExit("Building daamimo needs the .NET 10 SDK, but dotnet is not on the "
                             "PATH. Get it from https://dotnet.microsoft.com/download, or install "
                             "a wheel that somebody has built.")

        self.folder = tempfile.TemporaryDirectory()
        publish = ["dotnet", "publish", str(project), "-p:PublishProfile=native"]
        if subprocess.run([*publish, "--disable-build-servers", "-o", self.folder.name]).returncode:
            raise SystemExit("Building daamimo failed. It needs the .NET 10 SDK and a C linker.")

        (executable,) = Path(self.folder.name).glob("daamimo*")
        for file in (executable, checkout / "THIRD-PARTY-NOTICES.md"):
            build_data["force_include"][str(file)] = f"daamimo/bin/{file.name}"
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
