import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { queryClient } from "./api/use-operation.ts";
import { App } from "./app.tsx";
import { watchHistory } from "./view/history.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/masthead.css";
import "./styles/popover.css";
import "./styles/panels.css";
import "./styles/subject.css";
import "./styles/time-chart.css";
import "./styles/bar-list.css";
import "./styles/heat-map.css";
import "./styles/activities.css";
import "./styles/drawer.css";
import "./styles/findings.css";

watchHistory();
createRoot(document.getElementById("root") as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
