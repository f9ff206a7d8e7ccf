import { computed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { Dashboard, DashboardTools } from "../dashboard/dashboard";
import { profile } from "../findings";
import { NOGOOD_TAB } from "../nogood";
import { plugins } from "../plugins";
import { report, tree, treeVersion } from "../run";
import { holds } from "../server";
import { SearchTree, TreeTools } from "../tree/search_tree";
import { timeline } from "../state";
import type { View } from "../view";
import { algorithmView } from "../views/algorithm";
import { domainsView } from "../views/domains";
import { sizesView } from "../views/sizes";
import { Blocks, BlockTools } from "./blocks";
import { ConflictList } from "./conflict";
import { CostTable } from "./cost";
import { Header } from "./header";
import { NogoodView } from "./nogood";
import { Pane, Splitter, type Tab } from "./pane";
import { OutputText, Source, SourceTools } from "./source";
import { Step } from "./step";
import { ViewHost } from "./view_host";
import { Why } from "./why";

const phase = computed(() => report.value.phase);
const hasProfile = computed(() => profile.value !== undefined && phase.value !== "saved");
const hasDashboard = computed(() => treeVersion.value > 0 && phase.value !== "saved" && holds("dashboard"));
const hasBackjumps = computed(() => treeVersion.value > 0 && tree.backjumps > 0);
const hasAnalysis = computed(() => timeline.value?.events.some(({ kind }) => kind === "learn") ?? false);

const hosted = (view: View): Tab => ({ title: view.title, body: <ViewHost view={view} /> });

/** A title tells a tab from the others of its pane. */
function distinct(tabs: Tab[]): Tab[] {
  return tabs.map((tab, i) =>
    tabs.slice(i + 1).some(({ title }) => title === tab.title) ? { ...tab, title: `${tab.title} ${i + 1}` } : tab,
  );
}

export function App() {
  const treePane = useMemo(() => <Pane name="tree" shows={[{ title: "Search tree", body: <SearchTree />, tools: <TreeTools /> }]} />, []);
  const views = [...plugins.value, domainsView, sizesView].map(hosted);
  if (hasBackjumps.value || hasAnalysis.value) views.push({ title: NOGOOD_TAB, body: <NogoodView /> });
  if (hasProfile.value) views.push({ title: "Cost", body: <CostTable /> });
  if (hasDashboard.value) views.push({ title: "Dashboard", body: <Dashboard />, tools: <DashboardTools /> });
  const events: Tab[] = [
    { title: "Blocks", body: <Blocks />, tools: <BlockTools /> },
    { title: "Why", body: <Why /> },
  ];
  if (phase.value === "unsatisfiable") events.push({ title: "Conflict", body: <ConflictList /> });
  const sources: Tab[] = [{ title: "Source", body: <Source />, tools: <SourceTools /> }];
  if (phase.value !== "saved") sources.push({ title: "Output", body: <OutputText /> });
  return (
    <div class="app">
      <Header />
      <main>
        <div class="band upper">
          {treePane}
          <Splitter />
          <Pane name="views" shows={distinct(views)} />
        </div>
        <Splitter across />
        <Step />
        <div class="band lower">
          <Pane name="events" shows={events} />
          <Splitter />
          <Pane name="source" shows={sources} />
          <Splitter />
          <Pane name="algorithm" shows={[hosted(algorithmView)]} />
        </div>
      </main>
    </div>
  );
}
