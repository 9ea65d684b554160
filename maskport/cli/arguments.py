"""The command line."""

import os
from argparse import (
    SUPPRESS,
    Action,
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter,
    _SubParsersAction,
)
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NoReturn

from maskport.base.keywords import CHOICES
from maskport.base.limits import Limits
from maskport.base.version import __version__
from maskport.tools.known import NAMES

_FORMATS = "svg, css, stylesheet, openvg, c, android, layers or png"
_EXAMPLES = {
    "repair": """\
  maskport repair logo.svg -o fixed.svg
  maskport repair icons/ --in-place
  maskport repair . --check
  maskport repair . --diff --report report/
  maskport repair logo.svg -o qt.svg --for qt
  maskport repair logo.svg -o qt.svg --for qt --confirm --rasterize""",
    "convert": """\
  maskport convert logo.svg -o logo.html --verify
  maskport convert logo.svg -o logo.c --width 96
  maskport convert icons/ -o flat/ --to svg --profile flat
  maskport convert icons/ -o icons.css --bundle""",
    "render": """\
  maskport render logo.svg -o logo.png --width 512
  maskport render logo.svg -o fade.png --mask fade""",
    "verify": """\
  maskport verify logo.svg
  maskport verify icons/ --via svg,css --report report/ --junit junit.xml""",
    "diff": "  maskport diff logo.svg logo.vglog -o difference.png",
    "inspect": "  maskport inspect logo.svg",
    "recorder": "  maskport recorder -o shim/",
    "probe": """\
  maskport probe --renderer "mytool {svg} {png} {width} {height}" -o mytool.toml
  maskport probe --write probes/
  maskport probe --read probes/ -o mytool.toml""",
    "rules": """\
  maskport rules --for qt
  maskport rules blend-modes""",
}
_STATUS = "exit status: 0 done; 1 pictures differ, or --confirm, --strict or --check fails; 2 bad input or usage"


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help\n")


def _definition(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not name.isidentifier():
        raise ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name, value if equals else "1"


def _shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal()):
        raise ArgumentTypeError(f"{text!r} is not K/N")
    return int(index), int(count)


def _finding(add: Callable[..., object]) -> None:
    add("--font-dir", action="append", metavar="DIR", help="look for fonts here first; repeatable")
    add("--resource-dir", metavar="DIR", help="also allow linked files from this folder")
    add("--encoding", help="the input's text encoding, where it does not say")


def _reading(command: ArgumentParser, names_format: bool = True) -> None:
    add = command.add_argument_group("reading").add_argument
    if names_format:
        add("--from", dest="from_format", metavar="F", help=f"the input's format: {_FORMATS}")
    add("--width", type=float, help="lay the art out at this width, in pixels")
    add("--height", type=float, help="and at this height; one size alone keeps the proportions")
    _finding(add)
    add("--member", metavar="NAME", help="read this member of a bundle")
    add(
        "-D",
        dest="defines",
        action="append",
        type=_definition,
        metavar="NAME=VALUE",
        help="supply a name that a log does not declare",
    )
    add("--frame", type=int, metavar="N", help="stop a recording after its Nth frame")
    add("--max-scissor-rects", type=int, metavar="N", help="a log's VG_MAX_SCISSOR_RECTS (32)")
    add(
        "--no-surface-mask",
        dest="surface_mask",
        action="store_false",
        help="play a log on a surface without a mask",
    )
    _limits_and_json(command)


def _limits_and_json(command: ArgumentParser) -> None:
    add = command.add_argument_group("limits").add_argument
    for name, default in Limits()._asdict().items():
        add(
            "--" + name.replace("_", "-"),
            type=int,
            default=default,
            metavar="N",
            help=f"default: {default:,}",
        )
    command.add_argument("--json", action="store_true", help="print the result as JSON")


def _writing(command: ArgumentParser) -> None:
    add = command.add_argument_group("writing").add_argument
    add(
        "--profile",
        choices=CHOICES["profile"],
        help="portable: simple clips and white masks; flat: cut the art; openvg-1.0: masks as images",
    )
    add("--rasterize", action="store_true", help="with flat: make a bitmap of what cannot be cut")
    add(
        "--precision",
        type=int,
        metavar="N",
        help="decimals in path data; by default as many as the size needs",
    )
    add("--id-prefix", metavar="TEXT", help="start ids and classes with this, and add no hash")
    add("--fragment", action="store_true", help="css: markup to embed, not a whole page")
    add("--responsive", action="store_true", help="css: scale with the container")
    add("--external", action="store_true", help="css: put the styles and images in files beside it")
    add(
        "--no-prefixes",
        dest="prefixes",
        action="store_false",
        help="css: leave out the -webkit- forms",
    )
    add(
        "--no-layers",
        dest="layers",
        action="store_false",
        help="openvg, c: mask each draw directly, for surfaces without alpha",
    )
    add("--name", help="c: the NAME of the functions; by default the output's")
    add(
        "--mask-order",
        choices=CHOICES["mask_order"],
        help="layers: sibling masks in this order, or masking groups (default)",
    )


def _drawing(command: ArgumentParser) -> None:
    add = command.add_argument_group("drawing").add_argument
    add("--mask", metavar="NAME", help="show this mask alone, as white with alpha")
    add(
        "--samples",
        type=int,
        metavar="N",
        help="multisample, so that abutting shapes leave no seam",
    )
    add(
        "--coverage-space",
        choices=CHOICES["coverage_space"],
        help="where edges and masks mix colours (srgb)",
    )


def _batch(command: ArgumentParser) -> None:
    command.add_argument(
        "inputs", nargs="+", metavar="IN", help="files, folders or globs; - is standard input"
    )
    add = command.add_argument_group("batches").add_argument
    add(
        "-j", "--jobs", type=int, metavar="N", help="processes to use; by default one for each core"
    )
    add("--shard", type=_shard, metavar="K/N", help="take only the Kth of N parts of the inputs")
    add("--exclude", action="append", metavar="GLOB", help="leave these files alone; repeatable")


def _rendering(add: Callable[..., object]) -> None:
    add(
        "--renderer",
        metavar="COMMAND",
        help="the tool to ask, as a command with {svg}, {width}, {height} and {png} or {pdf}",
    )
    add("--timeout", type=float, metavar="SECONDS", help="how long it may take for one picture")


def _probing(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", help="the tool file to write; - is standard output")
    _rendering(add)
    add("--for", dest="tool", metavar="TOOL", help="ask the installed version of a built-in tool")
    add("--write", metavar="DIR", help="write the probes, for a tool with no command line")
    add("--read", metavar="DIR", help="judge the pictures that it drew of them")
    add("--name", help="the tool's name in messages; by default that of the file")
    add("--tool-version", metavar="TEXT", help="its version, for the record")
    add("--json", action="store_true", help="print the result as JSON")


def _repairing(command: ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="OUT", help="a file, or a folder for many; - is standard output")
    add("--in-place", action="store_true", help="allow overwriting the input; without -o, do so")
    add("--check", action="store_true", help="write nothing; exit 1 if a file would change")
    add("--diff", action="store_true", help="as --check, and print the changes as a patch")
    add("--annotate", action="store_true", help="print annotations for GitHub Actions")
    add("--report", metavar="DIR", help="write DIR/index.html, with each change before and after")
    add("--browser", action="store_true", help="also have Chromium compare before and after")
    add("--no-ignore", action="store_true", help="also read what git ignores")
    add(
        "--for",
        dest="tool",
        metavar="TOOL",
        help=f"what is to draw it: {', '.join(NAMES)}, or a .toml file from `maskport probe`",
    )
    add(
        "--confirm", action="store_true", help="have that tool draw each attempt, and keep the best"
    )
    _rendering(add)
    add(
        "--approximate",
        action="store_true",
        help="allow vector stand-ins for filters and soft masks; each is a reported loss",
    )
    add(
        "--used-by",
        action="append",
        metavar="PATH",
        help="a file or folder of the site: only the classes and ids that it mentions keep a mask",
    )
    add("--standalone", action="store_true", help="no page reaches into the file, as with <img>")
    add(
        "--outline-text",
        action="store_true",
        help="text that is cut, or that the tool draws wrong, becomes outlines",
    )
    add(
        "--rasterize",
        action="store_true",
        help="make a bitmap of each part that no exact edit mends",
    )
    add("--width", type=float, help="make those bitmaps for a picture of this width, in pixels")
    add("--height", type=float, help="or for one of this height")
    _finding(command.add_argument_group("reading").add_argument)
    _limits_and_json(command)


def parser() -> ArgumentParser:
    examples = "\n".join(text.splitlines()[0] for text in _EXAMPLES.values())
    root = _Parser(
        prog="maskport",
        description="Move masked vector art between SVG, CSS, OpenVG and layer trees,\n"
        "and prove that the picture did not change.",
        epilog=f"examples:\n{examples}\n\n{_STATUS}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    root.add_argument("--version", action="version", version=f"maskport {__version__}")
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, usage: str, summary: str) -> ArgumentParser:
        texts: dict[str, Any] = {
            "help": summary,
            "description": summary,
            "usage": f"maskport {name} {usage} [options]",
        }
        epilog = f"examples:\n{_EXAMPLES[name]}\n\n{_STATUS}"
        made = commands.add_parser(
            name,
            **texts,
            epilog=epilog,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        made.add_argument(
            "-q", "--quiet", action="store_true", help="print only failures and losses"
        )
        made.add_argument("--no-config", action="store_true", help="read no settings file")
        return made

    repair = command(
        "repair",
        "IN... (-o OUT | --in-place | --check | --diff)",
        "take the masks out of an SVG, and leave the rest as it was",
    )
    _repairing(repair)

    convert = command("convert", "IN... -o OUT", "write the art in another format")
    convert.add_argument(
        "-o", "--output", metavar="OUT", help="a file, or a folder for many; - is standard output"
    )
    convert.add_argument(
        "--to", dest="to_format", metavar="F", help=f"the output's format: {_FORMATS}"
    )
    convert.add_argument(
        "--verify", action="store_true", help="read the output back and compare the pictures"
    )
    convert.add_argument(
        "--in-place", action="store_true", help="allow overwriting the input; without -o, do so"
    )

    convert.add_argument(
        "--bundle",
        action="store_true",
        help="write all inputs into one .svg sprite, .css or .c file",
    )

    render = command("render", "IN -o OUT.png", "draw the art as a PNG")
    render.add_argument("input", metavar="IN", help="a file; - is standard input")
    render.add_argument(
        "-o", "--output", metavar="OUT.png", required=True, help="- is standard output"
    )

    verify = command("verify", "IN...", "check that the art keeps its picture through each format")
    verify.add_argument(
        "--via", default="svg,css,openvg", help="the formats, with commas (svg,css,openvg)"
    )
    verify.add_argument(
        "--browser",
        action="store_true",
        help="also have Chromium draw the source and the web outputs",
    )
    verify.add_argument(
        "--report", metavar="DIR", help="write DIR/index.html, with the pictures side by side"
    )
    verify.add_argument("--junit", metavar="FILE", help="write JUnit XML")

    diff = command("diff", "A B", "compare the pictures of two files")
    diff.add_argument("pair", nargs=2, metavar="FILE", help="of any format, PNG too")
    diff.add_argument(
        "-o", "--output", metavar="DIFF.png", help="write a picture of the difference"
    )

    inspect = command("inspect", "IN", "print the tree of masks, and the cost as C")
    inspect.add_argument("input", metavar="IN", help="a file; - is standard input")

    recorder = command("recorder", "-o DIR", "write a C shim that records a program's OpenVG calls")
    recorder.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="the folder for its two files"
    )

    probe = command(
        "probe",
        "(--renderer COMMAND | --for TOOL | --write DIR | --read DIR) [-o FILE]",
        "find out what a renderer cannot draw, and write that down for repair --for",
    )
    _probing(probe)

    rules = command("rules", "[NAME]", "list the features that a tool can lack, or explain one")
    rules.add_argument("name", nargs="?", metavar="NAME", help="show this rule, with its probe")
    rules.add_argument("--for", dest="tool", metavar="TOOL", help="list only what this tool lacks")
    rules.add_argument("--json", action="store_true", help="print the result as JSON")

    for made in (repair, convert, render, verify):
        made.add_argument("--strict", action="store_true", help="fail on any diagnostic but notes")
    for made in (repair, convert, render, verify, diff):
        made.add_argument(
            "--allow",
            action="append",
            metavar="CODE",
            help="a loss with this diagnostic code fails no file; repeatable",
        )
    for made in (convert, verify, diff):
        made.add_argument(
            "--tolerance",
            type=int,
            metavar="N",
            help="the difference allowed in a channel, of 255 (2)",
        )
    for made in (repair, convert, verify):
        _batch(made)
    for made in (convert, verify, inspect):
        _writing(made)
    for made in (convert, render, verify, diff):
        _drawing(made)
    for made in (convert, render, verify, diff, inspect):
        _reading(made, names_format=made is not diff)
    return root


def _flags_of(root: ArgumentParser) -> dict[str, list[Action]]:
    (commands,) = (action for action in root._actions if isinstance(action, _SubParsersAction))
    is_flag = lambda action: action.option_strings and action.dest != "help"
    return {name: list(filter(is_flag, made._actions)) for name, made in commands.choices.items()}


@cache
def flags_by_command() -> dict[str, list[Action]]:
    return _flags_of(parser())


def parse(argv: Sequence[str]) -> tuple[Namespace, set[str]]:
    """The arguments, and the names of those that the command line gives itself."""
    # A hook puts the names of files after its flags, with no -- between them.
    is_file = lambda word: "." in word.partition("=")[0] and os.path.isfile(word)
    words = [f".{os.sep}{word}" if word[:1] == "-" and is_file(word) else word for word in argv]
    root = parser()
    arguments = root.parse_args(words)
    for flag in _flags_of(root)[arguments.command]:
        flag.default = SUPPRESS
    return arguments, set(vars(root.parse_args(words)))
