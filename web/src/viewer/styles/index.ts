import bars from "./bars.css";
import base from "./base.css";
import panels from "./panels.css";
import stage from "./stage.css";
import variants from "./variants.css";

/** Later rules outrank earlier ones. */
export const STYLES = [base, bars, panels, stage, variants].join("");
