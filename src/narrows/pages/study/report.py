"""Write a study's forces.csv, figures, tables and page, from its extracts alone."""

from dataclasses import replace
from pathlib import Path

from narrows.errors import InputError
from narrows.pages.folder import STUDY, Content, write_files
from narrows.pages.page import Block, Page, Section, page_html, page_png
from narrows.pages.study import client
from narrows.pages.study.answer import answer, what_was_run
from narrows.pages.study.cautions import cautions
from narrows.pages.study.client_tables import simulator_file
from narrows.pages.study.confidence import how_sure
from narrows.pages.study.context import Report
from narrows.pages.study.figure_style import STYLE_COPY, style_is_lost
from narrows.pages.study.next_steps import next_steps
from narrows.pages.study.scripts import Output, run_scripts
from narrows.pages.study.ship_files import ship_files
from narrows.pages.study.viewer import viewer
from narrows.results.store import Results, open_results

PAGE_BYTES = 20e6  # of pictures and surfaces; with the rest, the page stays under 25 MB


def write_report(folder: Path, scripts: Path | None = None, opened: Results | None = None) -> Path:
    """Rebuild everything that a results folder derives from its extracts; return the page's path.

    `scripts` is a folder whose scripts replace or add to those of `postproc/`. If one fails, the
    rest is still written, with a warning on the page, and then an InputError names the script.
    """
    lost: set[Path] = set()
    results = replace(opened or open_results(folder), on_lost_file=lost.add)
    report = Report(results)
    counts = dict.fromkeys(["cells", "iterations", "ranks"], "Int64")
    files: dict[str, Content] = {"forces.csv": results.forces.astype(counts)}
    write_files(results.layout.root, STUDY, files, prune=False)  # whatever befalls the rest
    files |= ship_files(results) | simulator_file(results)
    outputs, failures = run_scripts(report, scripts)
    pictures = sum(
        len(page_png(content))
        for output in outputs
        for name, content in output.files.items()
        if name.endswith(".png") and isinstance(content, bytes)
    )
    outputs += [
        Output("Pressure", 290, viewer(report, max(PAGE_BYTES - 4 / 3 * pictures, 2e6))),
        Output("Set-up", 590, [what_was_run(results)]),
    ]
    sections: dict[str, list[Block]] = {}
    for output in sorted(outputs, key=lambda output: output.order):
        sections.setdefault(output.section, []).extend(output.blocks)
        files |= output.files
    cards: dict[str, Block] = {
        "The answer": answer(report),
        "How sure it is": how_sure(report),
        "What to run next": next_steps(report),
    }
    versions = ", ".join(f"{name} {version}" for name, version in results.versions.items())
    missing = [f"Part of this report is missing: {error}" for error in failures]
    if style_is_lost(results):
        missing.append(f"The figures have the default style, because {STYLE_COPY} is missing.")
    footer = f"Study file: {Path(results.study_file).name}. Run with: {versions}."
    pages, name = {}, results.layout.report.name
    if results.study.is_passage:
        pages[name] = client.client_page(report, sections, missing, footer)
        sections = {title: sections[title] for title in sections if title not in client.SECTIONS}
        name = results.layout.technical_report.name
    pages[name] = Page(
        STUDY,
        results.study.title,
        [Section(title, [lines]) for title, lines in cards.items() if lines],
        missing + cautions(report, lost),
        [Section(title, blocks) for title, blocks in sections.items()],
        footer,
    )
    written = {name: page_html(page, files) for name, page in pages.items()}
    write_files(results.layout.root, STUDY, files | written)
    if failures:
        raise InputError(f"{failures[0]} (the rest of the report was written)") from failures[0]
    return results.layout.report
