import { render } from "preact";
import { followFindings } from "./findings";
import { followKeys } from "./keys";
import { App } from "./panes/app";
import { loadPlugins } from "./plugins";
import { followRun } from "./run";
import { followSelection } from "./state";
import "./styles/index.css";
import { followTheme } from "./theme";

followTheme();
void followRun();
followSelection();
followFindings();
followKeys();
void loadPlugins();
render(<App />, document.body.appendChild(document.createElement("div")));
