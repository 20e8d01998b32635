"""Options and the settings file, as far as the settings that they give."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from packer_cli.__main__ import expanded
from packer_cli.cli import main
from packer_cli.cli.config import to_run_config
from packer_cli.model.container import ContainerType, Door, Obstacle
from packer_cli.model.crew import CrewRules
from packer_cli.model.settings import Settings
from packer_cli.model.units import Size
from packer_cli.version import __version__
from tests.cli.office import pack

FORMAT_1 = Path(__file__).parent / "fixtures" / "settings-format-1.toml"


def parsed(*arguments):
    with main.commands["batch"].make_context("batch", [".", *map(str, arguments)]) as context:
        return to_run_config(context.params), context.params


def settings(*arguments):
    return parsed(*arguments)[0].settings


def offered(*arguments):
    return settings(*arguments).container_types


def config(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "office.toml"
    path.write_text(text, encoding=encoding, newline="")
    return "--config", path


def test_defaults_are_those_of_the_python_api():
    assert settings() == Settings()


def test_every_planning_option_reaches_the_settings():
    typed = "--containers AUTO --clearance 10x3x5 --support 0.8 --no-balance --solver Hybrid --time-limit 2"
    assert settings(
        *f"{typed} --seed 0 --population 9 --generations 8 --pc 0.7 --pm 0.6".split()
    ) == Settings(
        max_containers=None,
        clearance=Size(100_000, 30_000, 50_000),
        support=0.8,
        balance=False,
        solver="hybrid",
        time_limit=2,
        seed=0,
        population=9,
        generations=8,
        pc=0.7,
        pm=0.6,
    )


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("40hq", "40HC"),
        ("45Hq", "45HC"),
        ("20' gp", "20GP"),
        ("４０ＨＣ", "40HC"),
        ("40HQ-USABLE", "40HC-usable"),
    ],
)
def test_container_by_name(typed, name):
    assert [kind.name for kind in offered("--container", typed)] == [name]


@pytest.mark.parametrize(
    ("typed", "microns"),
    [
        ("590x235.5x239", (5_900_000, 2_355_000, 2_390_000)),
        ("12032x2352x2698mm", (12_032_000, 2_352_000, 2_698_000)),
        ("13.6 × 2.48 × 2.68 M", (13_600_000, 2_480_000, 2_680_000)),
        ("20ft*92in*2m", (6_096_000, 2_336_800, 2_000_000)),
        ("1.00009x1x1", (10_000, 10_000, 10_000)),  # room is never rounded up
    ],
)
def test_container_by_size_has_no_payload_or_door(typed, microns):
    (kind,) = offered("--container", typed)
    assert (kind.size, kind.payload, kind.door) == (microns, None, None)


def test_payload_applies_to_each_type_and_a_type_counts_once():
    kinds = offered("--container", "40HC", "--container", "9x9x9", "--container", "40hq", "--payload", "900")
    assert [(kind.name, kind.payload) for kind in kinds] == [("40HC", 900), ("9x9x9", 900)]


def test_one_clearance_serves_all_three_directions():
    assert settings("--clearance", "2in").clearance == (50_800,) * 3


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("--container 40HX", "Did you mean 40HC or 40RH?"),
        ("--container 100x100", "neither a known type nor a size"),
        ("--container 0x10x10", "above 0"),
        ("--container 12032x2352x2698", "write 12032x2352x2698mm"),
        ("--container 1mx200x200", "neither a known type nor a size"),
        ("--containers 0", "--containers must be 1 or more"),
        ("--containers some", "not a count or auto"),
        ("--payload 0", "--payload must be above 0"),
        ("--payload nan", "--payload must be above 0"),
        ("--clearance 300", "leaves no room"),
        ("--clearance 1x2", "one length or LxWxH"),
        ("--support 1.1", "--support must be from 0 to 1"),
        ("--support nan", "--support must be from 0 to 1"),
        ("--pc -0.1", "--pc must be from 0 to 1"),
        ("--population 1", "--population must be from 2"),
        ("--time-limit 0", "--time-limit must be above 0"),
        ("--effort 0", "--effort must be from 0.01 to 1,000"),
        ("--effort nan", "--effort must be from 0.01 to 1,000"),
        ("--effort 2 --time-limit 5", "but not both"),
        ("--solver magic", "'magic' is not one of"),
        ("--config nowhere.toml", "nowhere.toml: cannot be read"),
    ],
)
def test_wrong_usage_exits_2(typed, message):
    result = pack("plan", "a.csv", *typed.split())
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_crews_heavy_weight_and_longest_lane_come_from_the_settings_file(tmp_path):
    given = config(tmp_path, '[crew]\nheavy-weight = 50\nlongest-lane = "4m"')
    assert settings(*given).crew == CrewRules(heavy_weight=50, longest_lane=4_000_000)


def test_a_typed_effort_overrides_the_files_time_limit(tmp_path):
    given = config(tmp_path, "effort = 0.5\ntime-limit = 9")
    assert settings(*given) == Settings(effort=0.5, time_limit=9)
    assert settings(*given, "--effort", 4) == Settings(effort=4)
    assert settings(*given, "--time-limit", 3).time_limit == 3


def test_a_batch_takes_the_records_of_release_1_1_0_as_current_until_a_setting_changes(tmp_path, monkeypatch):
    monkeypatch.setattr("packer_cli.pipeline.run_config.__version__", "1.1.0")

    def digest(*arguments):
        return parsed(*arguments)[0].digest

    recorded = "4d26685c3d51c637cec83d2de96019c13380b54ea4e94deae55efeb2072c7bd6"
    assert digest() == digest("--effort", 1) == recorded
    others = [digest("--effort", effort) for effort in (1.05, 1.5, 10)]
    others += [digest(*config(tmp_path, f"[crew]\n{key} = 350")) for key in ("heavy-weight", "longest-lane")]
    assert len({recorded, *others}) == 6


def test_settings_format_1_keeps_opening():
    run_config, params = parsed("--config", FORMAT_1)
    truck, high_cube = run_config.settings.container_types
    size, door = Size(7_200_000, 2_400_000, 2_500_000), Door(2_300_000, 2_400_000)
    assert truck == ContainerType("Our truck", size, 9000, door, tare=3500, cost=420.5, available=2)
    assert (high_cube.name, high_cube.payload, high_cube.cost, high_cube.tare) == ("40HC", 24_000, 2100, 3940)
    assert (run_config.settings.max_containers, run_config.settings.balance) == (None, False)
    assert (run_config.settings.time_limit, run_config.settings.clearance) == (20, (100_000, 30_000, 50_000))
    assert (run_config.language, run_config.reading.length_unit, run_config.reading.weight_is) == (
        "zh",
        "mm",
        "line",
    )
    assert run_config.reading.columns == (("quantity", "箱数"),)
    assert (params["recursive"], params["quiet"], params["jobs"]) == (True, True, 1)
    assert (params["output"], params["log_file"]) == (FORMAT_1.parent / "out", FORMAT_1.parent / "pack.log")


def test_command_line_overrides_the_settings_file():
    run_config, params = parsed(
        "--container", "20GP", "--config", FORMAT_1, "--balance", "--no-quiet", "-o", "x"
    )
    assert [kind.name for kind in run_config.settings.container_types] == ["20GP"]
    assert (run_config.settings.balance, params["quiet"], params["output"]) == (True, False, Path("x"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_file_as_notepad_saves_it(tmp_path, encoding):
    assert settings(*config(tmp_path, "seed = 5\r\n", encoding)).seed == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("suport = 1", "Did you mean support?"),
        ("support = 2", "--support must be from 0 to 1"),
        ("seed = 1.5", "not a valid integer"),
        ('quiet = "no"', "true or false"),
        ("time-limit = 1\ntime_limit = 1", "given twice"),
        ("balance = true\nno-balance = true", "given twice"),
        ("container = 40HC", "not valid TOML"),
        ('container = "41HC"', "neither a known type"),
        ("container = []", "at least one type"),
        ("[crew]\narm-reech = 80", "Did you mean arm-reach?"),
        ("[crew]\ncarton-bears = -1", "[crew]: carton_bears must be 0 or more"),
        ("crew = 3", "must be a table with arm-reach"),
        ("[[container-types.20GP.obstacles]]\nname = 'fan'\nx = 0", "needs y, z, dx, dy, dz"),
        ("[container-types.20GP]\nobstacles = [{name='fan', x=580, y=0, z=0, dx=10, dy=1, dz=1}]", "outside"),
        ('output = "a\\u0000"', "must be text"),
        ("format = 2", "reads format 1"),
        ("[containers.van]\nsize = '1x1x1'", "[container-types.NAME]"),
        ("[container-types.van]\npayload = 5", "needs its inside size"),
        ("[container-types.van]\nsize = '1x1x1'\nprice = 5", "unknown key 'price'"),
        ("[container-types.20GP]\ncost = -1", "cost must be 0 or more"),
        ("[container-types.20GP]\navailable = 1.5", "whole number"),
        ("[container-types.20GP]\nseed = 1", "above the first"),
        ("container = '20GP'\n[container-types.20GP]\navailable = 0", "available = 0"),
        ("[container-types.40HC]\n[container-types.40hq]", "the same container type"),
    ],
)
def test_mistake_in_the_settings_file_is_named(tmp_path, text, message):
    result = pack("plan", "a.csv", *config(tmp_path, text))
    assert result.exit_code == 2
    assert "office.toml: " in result.stderr
    assert message in result.stderr


@pytest.mark.parametrize("text", ["support = 2", "container = 40HC"])
def test_mistakes_follow_the_language_that_is_asked_for(tmp_path, text):
    assert not pack("plan", "a.csv", *config(tmp_path, text), "--lang", "zh").stderr.isascii()
    assert pack("plan", "a.csv", *config(tmp_path, f"lang = 'zh'\n{text}"), "--lang=EN").stderr.isascii()


def test_rules_of_the_crew_and_of_groups_reach_the_settings(tmp_path):
    typed = (
        "--tolerance",
        "3mm",
        "--together",
        "--strict-groups",
        "--separate",
        "food",
        "--separate",
        "paint",
    )
    given = settings(
        *typed, *config(tmp_path, "[crew]\narm-reach = '0.8m'\nfork_lift = 8\ncarton-bears = 45")
    )
    assert (given.tolerance, given.together, given.strict_groups) == (3000, True, True)
    assert given.separate_groups == ("food", "paint")
    assert given.crew_rules == CrewRules(arm_reach=800_000, fork_lift=80_000, carton_bears=45)
    assert settings("--geometry-only").crew_rules is settings("--support", "0").crew_rules is None


def test_own_type_has_obstacles_a_floor_load_and_a_load_line(tmp_path):
    arch = "{ name = 'arch', x = 150, y = 0, z = 0, dx = '0.9m', dy = 20, dz = 30 }"
    text = f"container-types.van = {{size='300x170x180', floor-load=900, load-line=160, obstacles=[{arch}]}}"
    given = settings(*config(tmp_path, text), "--container", "van", "--geometry-only")
    (van,) = given.container_types
    assert given.obstacles(van) == (Obstacle("arch", 1_500_000, 0, 0, 900_000, 200_000, 300_000),)
    assert (van.floor_load, given.usable(van).z) == (900, 1_600_000)
    assert "Cargo in van keeps clear of: arch." in pack("containers", *config(tmp_path, text)).stdout


def test_containers_lists_built_in_and_own_types():
    def rows(*arguments):
        return [" ".join(row.split()) for row in pack("containers", *arguments).stdout.splitlines()]

    assert "20GP 589.8 x 235.2 x 239.3 234 x 228 33.2 28250 2230 4500" in rows()
    assert "Our truck 720 x 240 x 250 230 x 240 43.2 9000 3500 420.5 2 -" in rows("--config", FORMAT_1)


def test_version():
    assert pack("--version").stdout == f"pack {__version__}\n"


@pytest.mark.parametrize("name", main.commands)
def test_help_has_examples_that_use_real_options(name):
    lines = pack(name, "--help").stdout.splitlines()
    examples = [shlex.split(line) for line in lines if line.strip().startswith(f"pack {name}")]
    flags = {flag for option in main.commands[name].params for flag in option.opts + option.secondary_opts}
    assert examples
    assert {word for example in examples for word in example if word.startswith("-")} <= flags


def test_every_option_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "options.md").read_text("utf-8")
    flags = {flag for command in main.commands.values() for option in command.params for flag in option.opts}
    assert [flag for flag in sorted(flags) if flag.startswith("--") and flag not in page] == []


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "packer_cli", "plan", "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "click" in loaded
    assert loaded.isdisjoint({"numpy", "numba", "pandas", "openpyxl", "jinja2", "tqdm"})


def test_help_starts_with_the_everyday_options_and_leaves_none_out():
    text = pack("plan", "--help").stdout.partition("Everyday options:\n")[2]
    shown = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE)
    assert shown[:3] == ["--container", "--containers", "--output"]
    flags = [max(option.opts, key=len) for option in main.commands["plan"].params[1:]]
    assert sorted(shown) == sorted([*flags, "--help"])


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("pack fi", "fit"), ("pack plan a.csv --toler", "--tolerance"), ("pack fit --container 45h", "45HC")],
)
def test_shell_completion(typed, offered):
    asking = {"_PACK_COMPLETE": "bash_complete", "COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    assert f"plain,{offered}" in CliRunner().invoke(main, prog_name="pack", env=asking).stdout.split()


def test_on_windows_only_stars_and_question_marks_are_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ORDER", "PL1")
    for name in ("PL1.csv", "PL[1].csv", "PL2.csv", "$ORDER.xlsx"):
        Path(name).touch()
    untouched = ["PL[1].csv", "PL[2].csv", "$ORDER.xlsx", "44*32*26"]
    assert expanded(untouched) == untouched
    assert expanded(["PL?.csv", "PL[1]*", "$ORDER.csv"]) == ["PL1.csv", "PL2.csv", "PL[1].csv", "PL1.csv"]
