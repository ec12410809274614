/** The tabs beneath the view, for a training and its model. */
import { useCharts, type ChartTab } from '../state/charts.ts';
import { useExplore } from '../state/explore.ts';
import { useResponse } from '../state/response.ts';
import { basisGraphs, trainingGraphs } from './graphs.ts';
import HistoryPlot from './HistoryPlot.vue';
import { responseLines } from './response.ts';
import ResponsePlot from './ResponsePlot.vue';
import ResponseTools from './ResponseTools.vue';
import SignalSelect from './SignalSelect.vue';

/** For as long as the component that calls this lives. */
export function offerTabs(): void {
  const [explore, plots] = [useExplore(), useResponse()];
  const response: ChartTab = {
    title: 'Response',
    graphs: () => (plots.response ? [responseLines(plots.response, plots.output)] : []),
    tools: ResponseTools,
    content: ResponsePlot,
  };
  const history: ChartTab = {
    title: 'History',
    graphs: () => (plots.history ? [plots.history] : []),
    tools: SignalSelect,
    content: HistoryPlot,
  };
  const basis: ChartTab = { title: 'Basis', graphs: () => (explore.model ? basisGraphs(explore.model) : []) };
  const training: ChartTab = {
    title: 'Training',
    graphs: () => trainingGraphs(explore.run?.training?.snapshots ?? []),
    empty: 'The outputs that change from solve to solve appear here.',
  };
  useCharts().offer(() => {
    if (!explore.run) return [];
    return explore.model
      ? [response, ...(explore.run.case.time ? [history] : []), basis, training]
      : [training];
  });
}
