// Whenever the form or the address changes, asks the lab again and shows what it says.
import { drawCharts } from "./charts.js";
import { byId, element } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { openLab } from "./lab.js";
import { errorLine, showCode, showMatrices, showVerdict } from "./panels.js";
import { showPicture } from "./picture.js";
import { Refusal, ask, readPaste } from "./questions.js";
import { connectSliders, enableControls, form, fragmentOfState, readState, restoreState } from "./state.js";

/** @import { Lab } from "./lab.js" */
/** @import { Answers, Mistake } from "./questions.js" */

/**
 * Fills the form's lists from the lab's own, and gives the mistakes.
 * @param {Lab} lab
 */
function offerChoices(lab) {
  const { tools, mistakes } = /** @type {{tools: string[], mistakes: Mistake[]}} */ (JSON.parse(lab(["choices"]).out));
  const recipes = lab(["recipe", "list"]).out.match(/^\S+/gm) ?? [];
  const lists = { "[name=from]": tools, "#tools": tools, "[name=mistake]": mistakes.map(({ name }) => name), "[name=recipe]": recipes };
  for (const [selector, names] of Object.entries(lists))
    form.querySelector(selector)?.append(...names.map((name) => new Option(name)));
  for (const [name, state] of Object.entries(EXAMPLES))
    byId("examples").append(Object.assign(element("a", "", name), { href: "#" + new URLSearchParams(state) }));
  return mistakes;
}

/**
 * @param {Lab} lab
 * @param {Mistake[]} mistakes
 */
function update(lab, mistakes) {
  const paste = readPaste(lab, readState());
  const found = paste?.found;
  enableControls({ camera: Boolean(found), lens: Boolean(found && (found.kind !== "pose" || found.lens)) });
  const state = readState();
  const mistake = mistakes.find(({ name }) => name === state.mistake);
  /** @type {Answers | undefined} */
  let answers;
  let refusal = "";
  try {
    // Numbers that cannot be read get no picture, lest that of the controls be taken for theirs.
    answers = paste && !found ? undefined : ask(lab, state, found, mistake);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error.message;
  }
  showVerdict(paste, mistake, answers);
  if (refusal) byId("verdict").append(errorLine(refusal));
  byId("numbers").classList.toggle("unanswered", !answers);
  void showPicture(answers?.drawn, state.gpu === "webgl");
  if (!answers) return;
  showMatrices(answers.matrices);
  showCode(answers, found);
  drawCharts(answers.compared, Boolean(state.stretch));
}

/**
 * @param {HTMLElement} button
 * @param {() => string} text
 */
function copyOnClick(button, text) {
  const name = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
    } catch {
      button.textContent = "The browser forbids it";
    }
    setTimeout(() => (button.textContent = name), 1500);
  });
}

async function start() {
  const lab = await openLab(byId("module").textContent ?? "");
  const mistakes = offerChoices(lab);
  let pendingAddress = 0;
  const follow = () => {
    clearTimeout(pendingAddress);
    restoreState(location.hash);
    update(lab, mistakes);
  };
  connectSliders();
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    // Browsers limit how often the address may change, and a drag would pass that.
    clearTimeout(pendingAddress);
    pendingAddress = setTimeout(() => history.replaceState(null, "", fragmentOfState()), 300);
    update(lab, mistakes);
  });
  addEventListener("hashchange", follow);
  addEventListener("resize", () => update(lab, mistakes));
  copyOnClick(byId("copy-link"), () => new URL(fragmentOfState(), location.href).href);
  for (const button of form.querySelectorAll("button"))
    copyOnClick(button, () => byId(button.dataset.copies ?? "").textContent ?? "");
  follow();
}

addEventListener("error", (event) => byId("verdict").replaceChildren(errorLine(`The page failed: ${event.message}`)));
start().catch((error) => byId("verdict").replaceChildren(errorLine(`The lab could not start: ${error}`)));
