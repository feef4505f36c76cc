"""tools/install_packages.sh, on a pretend Debian whose programs only say how they were called."""

import shutil
import subprocess
from pathlib import Path

import pytest

from needs import need_programs

SCRIPT = Path(__file__).resolve().parents[2] / "tools" / "install_packages.sh"


def install(folder, *packages, user=0, sudo=False):
    need_programs("sh", "grep", "env")
    programs = {
        "id": f"echo {user}",
        "sudo": 'shift; exec "$@"' if sudo else "exit 1",
        "true": "",
        "dpkg-query": 'case "$4" in present) echo installed;; removed) echo not-installed;; *) exit 1;; esac',
        "apt-get": 'echo "apt-get $*"',
    }
    for name, code in programs.items():
        (folder / name).write_text(f"#!/bin/sh\n{code}\n")
        (folder / name).chmod(0o755)
    for name in ("grep", "env"):
        (folder / name).symlink_to(shutil.which(name))
    command = [shutil.which("sh"), SCRIPT, *packages]
    result = subprocess.run(command, env={"PATH": str(folder)}, capture_output=True, text=True, check=True)
    return [line.split() for line in result.stdout.splitlines() if line.startswith("apt-get")], result.stderr


@pytest.mark.parametrize("who", [{"user": 0}, {"user": 1000, "sudo": True}])
def test_only_missing_packages_are_installed_after_an_update(tmp_path, who):
    (update, installing), _ = install(tmp_path, "absent", "present", "removed", **who)
    assert update[1] == "update"
    assert [word for word in installing if not word.startswith("-")] == ["apt-get", "install", "absent", "removed"]


def test_nothing_happens_when_nothing_is_missing(tmp_path):
    assert install(tmp_path, "present") == ([], "")


def test_without_permission_it_gives_the_command_and_goes_on(tmp_path):
    calls, said = install(tmp_path, "present", "absent", user=1000)
    assert calls == []
    assert "sudo apt-get install absent\n" in said
