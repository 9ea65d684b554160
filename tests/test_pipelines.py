"""The hooks, the action and the Vite recipe, under the real pre-commit, bash and Vite.

Those that install packages run only where CI is set.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest
import yaml
from repositories import ENVIRONMENT, MASKED, PLAIN, POINTER, REPAIRED, Repository
from support import ROOT, require

installs = pytest.mark.skipif(not os.environ.get("CI"), reason="it installs packages; set CI")
SCRIPTS = sysconfig.get_path("scripts")
WITH_MASKPORT = ENVIRONMENT | {"PATH": SCRIPTS + os.pathsep + os.environ["PATH"]}
WITHOUT_MASKPORT = {name: text for name, text in ENVIRONMENT.items() if name != "PYTHONPATH"}
MANIFEST = ".pre-commit-hooks.yaml"


def run(call, folder, environment, **variables):
    environment = environment | {name: str(value) for name, value in variables.items()}
    return subprocess.run(
        call, cwd=folder, env=environment, capture_output=True, text=True, timeout=900
    )


def recipe(language, word):
    blocks = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.S)
    return next(block for block in blocks if word in block)


@pytest.mark.parametrize("language", ["system", pytest.param("python", marks=installs)])
def test_the_hooks_under_pre_commit(language, tmp_path):
    """As `system` they run the maskport at hand; as they are shipped, pre-commit installs one."""
    hooks = Repository(
        tmp_path / "hooks",
        {
            MANIFEST: (ROOT / MANIFEST)
            .read_text()
            .replace("language: python", f"language: {language}")
        },
    )
    environment = WITH_MASKPORT
    if language == "python":
        shutil.copytree(
            ROOT / "maskport", hooks.root / "maskport", ignore=lambda *_: ["__pycache__"]
        )
        hooks.write(
            {
                name: (ROOT / name).read_bytes()
                for name in ("pyproject.toml", "README.md", "LICENSE")
            }
        )
        environment = WITHOUT_MASKPORT
    config = yaml.safe_load(recipe("yaml", "maskport-repair"))
    config["repos"][0] |= {"repo": str(hooks.root), "rev": hooks.commit()}
    config["repos"][0]["hooks"].append({"id": "maskport-repair-check", "args": ["--jobs", "1"]})
    ours = {"-x.svg", "-o.svg", "UP.SVG", "a b/[c].svg"}
    site = Repository(tmp_path / "site", dict.fromkeys([*ours, "vendor/a.svg"], MASKED))
    site.write({"big.svg": POINTER, "maskport.toml": 'exclude = ["vendor/**"]'})
    site.write({".pre-commit-config.yaml": yaml.dump(config)})
    site.git("add", "-A")

    def hook(name):
        call = [sys.executable, "-m", "pre_commit", "run", "--verbose", name]
        return run(call, site.root, environment, PRE_COMMIT_HOME=tmp_path / "cache")

    checked = hook("maskport-repair-check")
    assert (checked.returncode, site.repaired()) == (1, set())
    assert checked.stdout.count("FAIL ") == 4 and "big.svg: skipped" in checked.stdout, (
        checked.stdout
    )
    assert "files were modified" in hook("maskport-repair").stdout
    assert (site.repaired(), site.read("big.svg")) == (ours, POINTER)
    site.git("add", "-A")
    assert [hook(name).returncode for name in ("maskport-repair", "maskport-repair-check")] == [
        0,
        0,
    ]


class Action:
    """Runs a step of action.yml as GitHub's runner does."""

    def __init__(self, folder, environment):
        self.manifest = yaml.safe_load((ROOT / "action.yml").read_text())
        self.folder, self.environment = folder, environment
        self.known = {f"inputs.{k}": v["default"] for k, v in self.manifest["inputs"].items()}
        self.known["steps.python.outputs.python-path"] = sys.executable

    def step(self, name, site):
        (step,) = (step for step in self.manifest["runs"]["steps"] if step["id"] == name)
        assert step["shell"] == "bash" and "${{" not in step["run"]
        filled = lambda text: re.sub(r"\$\{\{ (\S+) \}\}", lambda found: self.known[found[1]], text)
        outputs = self.folder / f"{name}.txt"
        outputs.touch()
        ran = run(
            ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
            site.root,
            self.environment | {key: filled(text) for key, text in step["env"].items()},
            RUNNER_TEMP=self.folder,
            GITHUB_OUTPUT=outputs,
            GITHUB_ACTION_PATH=ROOT,
        )
        for line in outputs.read_text().splitlines():
            key, _, value = line.partition("=")
            self.known[f"steps.{name}.outputs.{key}"] = value
        return ran


@pytest.mark.parametrize("install", [False, pytest.param(True, marks=installs)])
def test_the_action_annotates_the_lines(install, tmp_path):
    site = Repository(tmp_path / "site", {"art/a,b.svg": MASKED, "art/plain.svg": PLAIN})
    action = Action(tmp_path, WITHOUT_MASKPORT if install else ENVIRONMENT)
    action.known["steps.install.outputs.maskport"] = os.path.join(SCRIPTS, "maskport")
    if install:
        installed = action.step("install", site)
        assert installed.returncode == 0, installed.stderr
        assert action.known["steps.install.outputs.maskport"].startswith(str(tmp_path))
    ran = action.step("check", site)
    places = re.findall(
        r"^::error file=(.*?),line=(\d+),endLine=(\d+),title=maskport::", ran.stdout, re.M
    )
    assert (ran.returncode, places) == (
        1,
        [("art/a%2Cb.svg", "2", "2"), ("art/a%2Cb.svg", "4", "4")],
    )
    assert site.read("art/a,b.svg") == MASKED
    action.known |= {"inputs.paths": "art/*.svg", "inputs.args": "--exclude a,b.svg --strict"}
    assert action.step("check", site).returncode == 0
    site.write({"art/bad.svg": "<svg>\n<g></svg>"})
    ran = action.step("check", site)
    assert ran.returncode == 2 and "::error file=art/bad.svg,line=2," in ran.stdout


def test_the_workflows_in_the_docs_give_the_action_inputs_that_it_has():
    inputs = yaml.safe_load((ROOT / "action.yml").read_text())["inputs"]
    (job,) = yaml.safe_load(recipe("yaml", "runs-on"))["jobs"].values()
    (step,) = (step for step in job["steps"] if "maskport" in step["uses"])
    assert step["with"].keys() <= inputs.keys()


@installs
def test_the_vite_recipe_builds(tmp_path):
    require(shutil.which("npm"), "npm")
    icon = lambda size: MASKED.replace(b'r="3"', f'r="{size}"'.encode())
    site = Repository(
        tmp_path,
        {
            ".gitignore": "dist\nnode_modules\n",
            "package.json": json.dumps({"private": True, "type": "module"}),
            "vite.config.js": recipe("js", "vite"),
            "index.html": '<!doctype html><img src="/page.svg"><script type="module" src="/main.js"></script>',
            "main.js": 'import "./site.css"; import url from "./script.svg"; document.title = url;',
            "site.css": "body { background: url(./style.svg) }",
            "page.svg": icon(2),
            "script.svg": icon(2.2),
            "style.svg": icon(2.4),
            "public/favicon.svg": MASKED,
        },
    )
    # Debian 12 has Node 18, which Vite 6 is the last to run on.
    node = run(["node", "-p", "parseInt(process.versions.node)"], tmp_path, ENVIRONMENT).stdout
    vite = "vite" if int(node) >= 20 else "vite@6"
    for call in (["npm", "install", "--no-audit", "--no-fund", vite], ["npx", "vite", "build"]):
        ran = run(call, tmp_path, WITH_MASKPORT)
        assert ran.returncode == 0, ran.stdout + ran.stderr
    built = list((tmp_path / "dist").rglob("*.*"))
    assert sum(path.suffix == ".svg" for path in built) == 4
    assert not any(b"clipPath" in path.read_bytes() for path in built)
    assert (site.read("dist/favicon.svg"), site.read("public/favicon.svg")) == (REPAIRED, MASKED)
