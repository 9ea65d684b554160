"""Real git repositories with a few icons in them."""

import os
import shutil
import subprocess

from support import command, require, svg

import maskport

PLAIN = svg('<rect width="4" height="4"/>')
MASKED = svg(
    '\n<clipPath id="c"><circle r="3"/></clipPath>\n<path d="M3 3h1v1z"/>\n'
    '<rect width="4" height="4" clip-path="url(#c)"/>\n'
)
REPAIRED = maskport.repair(MASKED).data
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:" + b"0" * 64 + b"\nsize 99\n"
# Whatever the user has configured, or a hook that runs the tests has set, stays outside.
ENVIRONMENT = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")} | {
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "XDG_CONFIG_HOME": os.devnull,
}


class Repository:
    def __init__(self, root, files=()):
        require(shutil.which("git"), "git")
        self.root = root
        root.mkdir(exist_ok=True)
        self.git("init", "-q")
        self.write(dict(files))

    def write(self, files):
        for name, content in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, name):
        return (self.root / name).read_bytes()

    def contents(self):
        paths = (path for path in self.root.rglob("*") if ".git" not in path.parts)
        return {p.relative_to(self.root).as_posix(): p.read_bytes() for p in paths if p.is_file()}

    def repaired(self):
        return {name for name, data in self.contents().items() if data == REPAIRED}

    def git(self, *arguments, folder=".", **settings):
        who = "-c", "user.name=test", "-c", "user.email=test@example.org"
        ran = subprocess.run(
            ["git", *who, *map(str, arguments)],
            cwd=self.root / folder,
            env=ENVIRONMENT,
            capture_output=True,
            **settings,
        )
        assert ran.returncode == 0, ran.stderr
        return ran.stdout

    def commit(self):
        self.git("add", "-A")
        self.git("commit", "-qm", "Add files")
        return self.git("rev-parse", "HEAD").decode().strip()

    def maskport(self, *arguments, folder=".", **settings):
        return command(*arguments, cwd=self.root / folder, env=ENVIRONMENT, **settings)
