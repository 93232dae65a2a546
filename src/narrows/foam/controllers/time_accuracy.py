"""Go on in time from the steady solver's last flow, whether or not that has converged."""

from dataclasses import replace

from narrows.foam.stages import Controller, Flow, Stage


class TimeAccuracy(Controller):
    waits_for_others = True

    def review(self, flow: Flow, following: Stage) -> Stage | None:
        if flow.stage.time_accurate:
            return None
        # The steady solver's cycles say nothing of those in time.
        return replace(following, time_accurate=True, before=None)
