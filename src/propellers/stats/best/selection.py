"""The search for the lowest score: add, remove or exchange terms until none helps."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from propellers.stats.best import proposals
from propellers.stats.best.data import Data, Shape
from propellers.stats.best.fitting import Design, FittedModel, Likelihood, fit_model
from propellers.stats.terms.processes import DampedWalk, PlainWalk, Process, Walk, WalkAndPlainWalk
from propellers.stats.terms.regressors import SteadyAcceleration

SIMPLE_PROCESSES = (Process, Walk, PlainWalk)
COSTLY_PROCESSES = (DampedWalk, WalkAndPlainWalk)  # each has a timescale to search
RIVAL_MARGIN = 8.0  # in score: models this close to the best are kept as its rivals

_NARROW_MARGIN = 3.0
_MOST_ROUNDS = 40
_LEAST_GAIN = 0.05
_LOOK_AHEAD = 2  # terms that are added on trial, as one may only pay once another is in
_WEAKER_PROCESS = 4.0  # in the logarithm of the ratio


@dataclass(frozen=True)
class Selection:
    best: FittedModel
    rivals: tuple[FittedModel, ...]  # the closest first
    finished: bool  # false if the search was still finding terms when it had to stop
    needs_more_sinusoids: bool  # than a model may have


def select(data: Data, progress: Callable[[int], object] | None = None) -> Selection:
    """Find the best model of a series. `progress` is told of each model that is fitted."""
    search = _Search(data, progress)
    if data.is_run_track:
        return Selection(search.fitted(Shape(), [Walk]), (), True, False)
    best, finished = search.fitted(Shape(), SIMPLE_PROCESSES + COSTLY_PROCESSES), False
    for _ in range(_MOST_ROUNDS):
        better = search.improved(best)
        if better is None:
            finished = True
            break
        best = better
    near = [each for each in search.models.values() if each.score < best.score + RIVAL_MARGIN]
    near.sort(key=lambda each: each.score)
    best = next((each for each in near if _is_preferred(each, best)), best)
    distinct = {_signature(best): best}
    for each in near:
        distinct.setdefault(_signature(each), each)
    return Selection(best, tuple(distinct.values())[1:], finished, _needs_more_sinusoids(best))


def _needs_more_sinusoids(model: FittedModel) -> bool:
    """One too many would otherwise pass for a walk."""
    most = model.data.most_sinusoids
    if model.shape.count("sinusoid") < most:
        return False
    search = _Search(replace(model.data, most_sinusoids=most + 1), None)
    found = search.grown(search.fitted(model.shape, [type(model.process)]))
    return bool(found and found.shape.count("sinusoid") > most and found.score < model.score)


def _is_preferred(simpler: FittedModel, model: FittedModel) -> bool:
    """Whether a model with fewer terms is named, although its score is a little higher."""
    if len(simpler.shape) >= len(model.shape) or simpler.score >= model.score + _NARROW_MARGIN:
        return False
    if not simpler.process.names:
        # The added terms would only explain scatter that the error bars already do.
        data = model.data
        return data.has_error_bars and simpler.regression().scatter <= data.typical_error
    # A weak walk makes only a few slow swings, which sinusoids or kicks often imitate by chance.
    fewer, tuned = (sum(e.has_position for e in each.shape.regressors) for each in (simpler, model))
    return (
        isinstance(simpler.process, Walk) and not isinstance(model.process, Walk) and fewer < tuned
    )


def _signature(model: FittedModel) -> object:
    """The same for models that differ only in how far a frequency or a kick's time was refined."""
    regressors = sorted(each.name for each in model.shape.regressors)
    return model.process.names, tuple(regressors), model.shape.flags


class _Search:
    def __init__(self, data: Data, progress: Callable[[int], object] | None) -> None:
        self.data, self.progress = data, progress
        self.models: dict[tuple[Shape, type[Process]], FittedModel] = {}

    def fitted(self, shape: Shape, kinds: Iterable[type[Process]]) -> FittedModel:
        """A shape with the best of these kinds of process."""
        design, models = Design(self.data, shape), []
        for kind in kinds:
            if (shape, kind) not in self.models:
                self.models[shape, kind] = fit_model(design, kind)
                if self.progress:
                    self.progress(1)
            models.append(self.models[shape, kind])
        best = min(models, key=lambda each: each.score)
        for each in models:
            each.release_arrays()
        return best

    def improved(self, model: FittedModel) -> FittedModel | None:
        """A better model, from the first kind of change that gives one."""
        for change in (self._pruned, self.grown, self._reprocessed, self._exchanged, self._ahead):
            found = change(model)
            if found and found.score < model.score - _LEAST_GAIN:
                return found
        return None

    def _best_of(self, shapes: Iterable[Shape], like: FittedModel) -> FittedModel | None:
        """A costly process keeps the timescale of `like` until `_reprocessed` fits it again."""
        models = []
        for shape in dict.fromkeys(filter(self.data.allows, shapes)):
            models.append(self.fitted(shape, SIMPLE_PROCESSES))
            if like.process.has_timescale:
                models.append(Likelihood(Design(self.data, shape), like.process).maximised())
        return min(models, key=lambda each: each.score, default=None)

    def _pruned(self, model: FittedModel) -> FittedModel | None:
        shapes = [*proposals.removals(model), proposals.refined(model, model.shape)]
        return self._best_of(shapes, model)

    def grown(self, model: FittedModel) -> FittedModel | None:
        parabola = proposals.refined(model, model.shape.plus(SteadyAcceleration()))
        return self._best_of([*self._additions(model), parabola], model)

    def _reprocessed(self, model: FittedModel) -> FittedModel:
        return self.fitted(model.shape, SIMPLE_PROCESSES + COSTLY_PROCESSES)

    def _exchanged(self, model: FittedModel) -> FittedModel | None:
        shapes = list(proposals.jumps_as_outliers(model.shape))
        for terms in proposals.doubtful_terms(model.shape):
            without = model.with_shape(model.shape.minus(*terms))
            shapes += [without.shape, *proposals.single_suspects(without)]
            if not isinstance(terms[0], tuple):
                shapes += proposals.one_more_sinusoid(without)
                shapes.append(proposals.refined(model, without.shape.plus(SteadyAcceleration())))
        return self._best_of(shapes, model)

    def _ahead(self, model: FittedModel) -> FittedModel | None:
        trial = model
        for _ in range(1 + _LOOK_AHEAD):
            found = self._best_of(self._additions(trial), trial)
            if found is None or not model.score <= found.score < model.score + RIVAL_MARGIN:
                return found
            trial = found
        return None

    def _additions(self, model: FittedModel) -> Iterator[Shape]:
        """A missing term inflates the process and hides in it, so weaker ones are searched too."""
        shape = model.shape
        views = [model]
        if model.process.names:
            views.append(model.likelihood.at(model.log_ratio - _WEAKER_PROCESS))
            views.append(self.fitted(shape, [Process]))
        for view in views:
            yield from proposals.single_suspects(view)
            yield from proposals.one_more_sinusoid(view)
        yield from proposals.many_suspects(model)
        # With no errors, these two see only neighbouring points, so no suspect disturbs another.
        for process in (Walk(), PlainWalk()):
            likelihood = Likelihood(model.design, process)
            yield from proposals.many_suspects(likelihood.at(likelihood.log_ratios[-1]))
