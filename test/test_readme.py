import textwrap

from conftest import ROOT


def test_the_pipeline_in_the_readme_is_the_example_that_is_run():
    example = (ROOT / "examples/pipeline.cxx").read_text().split("// README begin\n")[1].split("  // README end")[0]
    assert f"```cpp\n{textwrap.dedent(example)}```" in (ROOT / "README.md").read_text(encoding="utf-8")
