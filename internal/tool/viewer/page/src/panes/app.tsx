import { computed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { Dashboard, DashboardTools } from "../dashboard/dashboard";
import { profile } from "../findings";
import { NOGOOD_TAB } from "../nogood";
import { stuck } from "../opening";
import { plugins } from "../plugins";
import { report, tree, treeVersion } from "../run";
import { holds } from "../server";
import { SearchTree, TreeTools } from "../tree/search_tree";
import { scene, sceneOrSolution, solutionApart, timeline } from "../state";
import { CONFLICT_TAB, SOLUTION_TAB, STUCK_TAB, WHY_NOT_TAB } from "../tabs";
import type { View } from "../view";
import { algorithmView } from "../views/algorithm";
import { domainsView, roomForDomains } from "../views/domains";
import { sizesView } from "../views/sizes";
import { canWish } from "../wish";
import { hasStrategies } from "../workers";
import { Blocks, BlockTools } from "./blocks";
import { ConflictList } from "./conflict";
import { CostTable } from "./cost";
import { Header } from "./header";
import { NogoodView } from "./nogood";
import { Pane, Splitter, type Tab } from "./pane";
import { OutputText, Source, SourceTools } from "./source";
import { Step } from "./step";
import { StrategyTables } from "./strategies";
import { Stuck } from "./stuck";
import { ViewHost } from "./view_host";
import { Why } from "./why";
import { WhyNot } from "./why_not";

const phase = computed(() => report.value.phase);
const hasProfile = computed(() => profile.value !== undefined && phase.value !== "saved");
const hasDashboard = computed(() => treeVersion.value > 0 && phase.value !== "saved" && holds("dashboard"));
const hasBackjumps = computed(() => treeVersion.value > 0 && tree.backjumps > 0);
const hasAnalysis = computed(() => timeline.value?.events.some(({ kind }) => kind === "learn") ?? false);

const hasSolutionApart = computed(() => solutionApart.value !== undefined);
const isStuck = computed(() => stuck.value !== undefined);

let mostRoom = { width: 0, height: 0 };
/** It only grows, so that the panes stay where they are from node to node. */
const wantedRoom = computed(() => {
  const { width, height } = sceneOrSolution.value ? roomForDomains(sceneOrSolution.value, innerHeight * 0.44) : mostRoom;
  if (width > mostRoom.width || height > mostRoom.height) {
    mostRoom = { width: Math.max(width, mostRoom.width), height: Math.max(height, mostRoom.height) };
  }
  return mostRoom;
});

const hosted = (view: View): Tab => ({
  title: view.title,
  body: <ViewHost view={view} shows={view === domainsView ? sceneOrSolution : scene} />,
});

/** A title tells a tab from the others of its pane. */
function distinct(tabs: Tab[]): Tab[] {
  return tabs.map((tab, i) =>
    tabs.slice(i + 1).some(({ title }) => title === tab.title) ? { ...tab, title: `${tab.title} ${i + 1}` } : tab,
  );
}

export function App() {
  const treePane = useMemo(() => <Pane name="tree" shows={[{ title: "Search tree", body: <SearchTree />, tools: <TreeTools /> }]} />, []);
  const views = [...plugins.value, domainsView, sizesView].map(hosted);
  if (phase.value === "unsatisfiable") views.push({ title: CONFLICT_TAB, body: <ConflictList /> });
  if (hasSolutionApart.value) views.push({ title: SOLUTION_TAB, body: <ViewHost view={domainsView} shows={solutionApart} /> });
  if (hasBackjumps.value || hasAnalysis.value) views.push({ title: NOGOOD_TAB, body: <NogoodView /> });
  if (hasProfile.value) views.push({ title: "Cost", body: <CostTable /> });
  if (hasStrategies.value) views.push({ title: "Strategies", body: <StrategyTables /> });
  if (hasDashboard.value) views.push({ title: "Dashboard", body: <Dashboard />, tools: <DashboardTools /> });
  const events: Tab[] = [
    { title: "Blocks", body: <Blocks />, tools: <BlockTools /> },
    { title: "Why", body: <Why /> },
  ];
  if (canWish) events.push({ title: WHY_NOT_TAB, body: <WhyNot /> });
  if (isStuck.value) events.push({ title: STUCK_TAB, body: <Stuck /> });
  const sources: Tab[] = [{ title: "Source", body: <Source />, tools: <SourceTools /> }];
  if (phase.value !== "saved") sources.push({ title: "Output", body: <OutputText /> });
  return (
    <div class="app">
      <Header />
      <main style={{ "--wanted-width": `${wantedRoom.value.width}px`, "--wanted-height": `${wantedRoom.value.height}px` }}>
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
