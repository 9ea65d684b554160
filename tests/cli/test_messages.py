"""Messages name a next step, and many alike are counted."""

import json

import pytest
from support import command, svg

FOREIGN = '<foreignObject width="4" height="4"><p xmlns="http://www.w3.org/1999/xhtml">a</p></foreignObject>\n'


def test_a_loss_names_its_next_step(tmp_path):
    (tmp_path / "a.svg").write_bytes(svg('<text y="4" font-family="No Such Font">a</text>'))
    ran = command("convert", "a.svg", "-o", "b.svg", cwd=tmp_path)
    assert "--font-dir" in ran.stderr and "[missing-font]" in ran.stderr


def test_many_alike_in_a_file_are_counted(tmp_path):
    (tmp_path / "a.svg").write_bytes(svg(FOREIGN * 12))
    ran = command("convert", "a.svg", "-o", "b.svg", cwd=tmp_path)
    assert ran.stderr.count("is not drawn") == 3
    assert "a.svg: 9 more of [foreign-object], on lines 4, 5, 6, 7, 8, ..." in ran.stderr
    listed = json.loads(command("convert", "a.svg", "-o", "b.svg", "--json", cwd=tmp_path).stdout)
    assert len(listed["files"][0]["diagnostics"]) == 12


def test_many_alike_in_a_run_are_counted(tmp_path):
    (tmp_path / "in").mkdir()
    for number in range(30):
        (tmp_path / f"in/{number:02}.svg").write_bytes(svg(FOREIGN))
    (tmp_path / "in/other.svg").write_bytes(svg("<script>a</script>"))
    ran = command("convert", "in", "-o", "out", "--to", "svg", "-j", 1, cwd=tmp_path)
    assert ran.stderr.count("is not drawn") == 11 and "[script]" in ran.stderr
    assert "19 more like that, in in/11.svg, in/12.svg" in ran.stderr


RAMP = '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>'
ART = '<g mask="url(#m)"><path d="M0 0h30v30H0z" fill="red"/><path d="M9 9h30v30H9z" fill="blue"/></g>'
KEPT = {
    "soft": f'{RAMP}<mask id="m"><path d="M0 0h40v40H0z" fill="url(#g)"/></mask>{ART}',
    "class": f'<mask id="m"><circle class="hole" r="20" fill="#fff"/></mask>{ART}',
    "animated": f'<mask id="m"><circle r="20" fill="#fff"><animate attributeName="r" to="9" dur="1s"/></circle></mask>{ART}',
    "dangling": ART,
}


@pytest.mark.parametrize(
    ("name", "step"),
    [("soft", "--rasterize"), ("class", "--standalone"), ("animated", "take that out"), ("dangling", "delete the reference")],
)  # fmt: skip
def test_a_kept_mask_names_a_step_and_its_flag_frees_it(name, step, tmp_path):
    (tmp_path / "a.svg").write_bytes(svg(KEPT[name], 40, 40))
    said = command("repair", "a.svg", "-o", "b.svg", cwd=tmp_path).stderr
    assert "[mask-kept]" in said and step in said
    if step.startswith("--"):
        command("repair", "a.svg", "-o", "b.svg", step, cwd=tmp_path)
        assert "mask=" not in (tmp_path / "b.svg").read_text()
