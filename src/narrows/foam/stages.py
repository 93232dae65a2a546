"""A solve is a loop of stages. After each, the controllers look at the flow and choose the next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from narrows.foam.disk import Load
from narrows.foam.solution import Convergence, Flotation, Propulsion


@dataclass(frozen=True)
class Stage:
    """A stretch of iterations with the same settings. The stop rule sees only its own."""

    first: int = 0
    """The iteration that it starts from."""
    cold: bool = False
    rough: bool = False
    """A rough answer will do, since another stage follows."""
    blocks: int = 0
    """Stop after this many of the stop rule's blocks, whatever the forces do."""
    time_accurate: bool = False
    average_over: int = 0
    """Run this many iterations, and keep the fields' means over them."""
    propeller: Load | None = None
    body_forces: dict[str, list[float]] = field(default_factory=dict)
    flotation: Flotation | None = None
    number: int = 0
    """The stages that came before it."""
    before: Convergence | None = None
    """The last verdict on this flow: of such a stage, or of the case that it started from."""


@dataclass(frozen=True)
class Flow:
    """The saved flow at the end of a stage."""

    stage: Stage
    time: str
    iteration: int
    convergence: Convergence

    @property
    def was_cut_short(self) -> bool:
        """Whether the study's limit of iterations ended the stage."""
        return self.convergence.status == "unconverged" and not self.stage.rough

    def continued(self) -> Stage:
        """Return a stage that goes on from here, with the same physics."""
        has_verdict = self.convergence.status != "unconverged"
        return replace(
            self.stage,
            first=self.iteration,
            cold=False,
            rough=False,
            blocks=0,
            number=self.stage.number + 1,
            before=self.convergence if has_verdict else self.stage.before,
        )


@dataclass(frozen=True)
class Source:
    """What a case takes from the one that is solved before it."""

    folder: Path
    speed: float
    propulsion: Propulsion
    """First guesses, and the rate too if a self-propelled case is to keep it."""
    flotation: Flotation | None


class Controller:
    """One thing that is decided between stages."""

    waits_for_others = False
    """True if it acts only once the controllers before it are satisfied."""

    def begin(self, first: Stage) -> Stage:
        """Return the first stage with this controller's settings."""
        return first

    def prepare(self, stage: Stage) -> None:
        """Bring the case's files into line with a stage, which may be one that is resumed."""

    def review(self, flow: Flow, following: Stage) -> Stage | None:
        """Return the following stage with this controller's changes, or None if it is satisfied."""
        raise NotImplementedError


def solve(
    stage: Stage,
    controllers: Sequence[Controller],
    run: Callable[[Stage], Flow],
    remember: Callable[[Stage], None],
) -> Flow:
    """Run stages until every controller is satisfied. A solve resumes from a remembered stage."""
    while True:
        remember(stage)
        for controller in controllers:
            controller.prepare(stage)
        flow = run(stage)
        following = None
        for controller in controllers:
            if following and controller.waits_for_others:
                break
            following = controller.review(flow, following or flow.continued()) or following
        if following is None:
            return flow
        stage = following
