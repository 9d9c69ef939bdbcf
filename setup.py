"""For pip: builds libsplitgen with CMake, and puts it into the package."""
# Debian's setuptools has no types.
# mypy: allow-subclassing-any

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
VERSION = re.findall(r"project\(splitgen VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def cmake(*arguments: str) -> None:
    if shutil.which("cmake") is None:
        raise SystemExit("splitgen needs CMake to build; on Debian, install cmake")
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        raise SystemExit("CMake failed, as it says above; docs/install.md lists what it needs")


class BuildLibrary(build_ext):
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")) + ".so.0"

    def build_extension(self, extension: Extension) -> None:
        folder = self.build_temp
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        cmake("-S", str(ROOT), "-B", folder, "-DSPLITGEN_MPI=OFF")
        cmake("--build", folder, "--target", "splitgen_library", "--parallel", jobs)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(folder, "libsplitgen.so.0"), target)


# setuptools would work in the checkout, where build/ is CMake's.
with tempfile.TemporaryDirectory(prefix="splitgen-") as scratch:
    setup(
        version=VERSION,
        ext_modules=[Extension("splitgen.libsplitgen", sources=[])],
        cmdclass={"build_ext": BuildLibrary},
        options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch}},
    )
