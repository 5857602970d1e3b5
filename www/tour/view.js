// The view "Tour": one idea at a time, on a live field. Its scenes are its own until it ends in Explore.

import { button } from "../common/controls.js";
import { h, oncePerFrame, setText, withSubscripts } from "../common/dom.js";
import { slider } from "../common/slider.js";
import { loadStyles } from "../common/styles.js";
import { field } from "../explore/field.js";
import { handles } from "../explore/handles.js";
import { descentIntro } from "../explore/intro.js";
import { Solver } from "../explore/solver.js";
import { Scene } from "../state/scene.js";
import { DEFAULT_SHOW } from "../state/settings.js";
import { scenarioOf, STEPS } from "./steps.js";

/** @import { Ranging, Readout } from "../explore/types.js" */
/** @import { Step } from "./steps.js" */

/**
 * A step's sentences, with its marks' words coloured and its figures in bold.
 * @param {string} text
 */
function prose(text) {
  return text.split(/(\[.*?\]|\{.*?\})/s).flatMap((part) => {
    const [, look, words] = /^\[(.*?):(.*)\]$/s.exec(part) ?? [];
    if (look) return h("span", { class: `term ${look}` }, ...withSubscripts(words));
    return part.startsWith("{") ? h("b", {}, ...withSubscripts(part.slice(1, -1))) : withSubscripts(part);
  });
}

/**
 * The parts of the page that belong to one step.
 * @type {(step: Step, ground: ReturnType<typeof field>, redraw: () => void, edited: () => void) => { scene: Scene, nodes: ReturnType<typeof handles>, dial?: ReturnType<typeof slider> }}
 */
function stepParts({ scene: layout, drag, slide }, ground, redraw, edited) {
  const scene = new Scene(scenarioOf(layout), "", edited);
  const nodes = handles(scene, ground, { moved: redraw, only: drag === undefined ? [] : [drag] });
  nodes.element.classList.add("inviting");
  const dial =
    slide && slider(slide.name, slide.scale, (value) => scene.edit((draft) => slide.write(draft, value)));
  return { scene, nodes, dial };
}

/**
 * @param {HTMLElement} root
 * @param {import("../state/store.js").Store} store
 */
export async function mountTour(root, store) {
  await loadStyles("www/tour/tour.css");
  const redraw = oncePerFrame(() => draw());
  const [solver, intro] = [new Solver(redraw), descentIntro(redraw)];
  const ground = field("The tour's field, in metres. The text beside it says what it shows.", () => draw());
  /** @type {{ step: Step, isFitted: boolean } & ReturnType<typeof stepParts> | undefined} */
  let current;

  const goOn = () => {
    if (store.tourStep < STEPS.length) return store.showTour(store.tourStep + 1);
    if (!current) return;
    store.setPlanning(false);
    store.setShow({ layers: DEFAULT_SHOW.layers, surface: DEFAULT_SHOW.surface });
    store.tourStep = 1;
    document.body.classList.add("toured");
    store.open(current.scene.json);
    /** @type {HTMLElement | null} */ (document.querySelector("nav [aria-current=page]"))?.focus();
  };
  const back = button("Back", () => store.showTour(store.tourStep - 1));
  const next = h("button", { class: "primary", onclick: goOn }, "Next");
  const links = STEPS.map(({ title }, index) =>
    h(
      "a",
      { href: `#tour=${index + 1}`, title, "aria-label": `Step ${index + 1}: ${title}` },
      String(index + 1),
    ),
  );
  const [title, text, task] = [h("h2"), h("p", { class: "prose" }), h("p", { class: "task" })];
  const [control, ahead] = [h("div", { class: "control" }), h("span", { class: "ahead muted" })];
  const answer = h("p");
  const solution = h("details", {}, h("summary", {}, "Answer"), answer);
  // Read out when the step changes. A drag would otherwise talk without end.
  const announcement = h("p", { class: "visually-hidden", role: "status" });
  const stage = h("div", { class: "card stage" }, ground.canvas);
  const view = h(
    "div",
    { class: "tour" },
    h("div", { class: "heading" }, h("nav", { "aria-label": "Steps" }, ...links), title),
    text,
    stage,
    h("div", { class: "try" }, task, control, solution),
    h("div", { class: "row onward" }, back, next, ahead),
    announcement,
  );

  /** @param {Step} step */
  function enter(step) {
    const edited = () => {
      intro.stop();
      redraw();
    };
    current?.nodes.element.remove();
    current = { step, isFitted: false, ...stepParts(step, ground, redraw, edited) };
    stage.append(current.nodes.element);
    setText(title, step.title);
    task.replaceChildren(h("b", {}, "Try it. "), ...withSubscripts(step.task));
    answer.replaceChildren(...withSubscripts(step.answer));
    solution.open = false;
    const keys = h(
      "p",
      { class: "keys muted" },
      "By keyboard: Tab or Shift+Tab to it, then use the arrow keys.",
    );
    control.replaceChildren(current.dial?.element ?? keys);
    links.forEach((link, index) => (link.ariaCurrent = STEPS[index] === step ? "step" : null));
    if (step === STEPS[0] && document.activeElement === back) next.focus();
    back.disabled = step === STEPS[0];
    setText(ahead, STEPS[store.tourStep]?.title ?? "This scene in Explore");
    intro.stop();
    draw();
    setText(announcement, `Step ${store.tourStep} of ${STEPS.length}. ${step.title}. ${text.textContent}`);
    if (step.plays) intro.start();
  }

  function draw() {
    if (!current) return;
    const { step, scene, nodes, dial } = current;
    const { layers, without, surface = "none" } = step;
    const engine = solver.solve(scene.json, {
      ...DEFAULT_SHOW,
      layers,
      without,
      surface,
      large_text: true,
      iteration: intro.iteration(),
    });
    if (!current.isFitted) ground.fit(engine);
    current.isFitted = true;
    if (!scene.isInGesture) engine.keepInView(ground.viewport, ground.backdrop);
    ground.paint(engine);
    const [readout, ranging] = [
      /** @type {Readout} */ (engine.readout()),
      /** @type {Ranging} */ (engine.ranging()),
    ];
    intro.runTo(readout.horizon);
    nodes.update(readout);
    if (step.slide) dial?.show(step.slide.read(scene.scenario));
    text.replaceChildren(...prose(step.text({ ...readout, ranging, scenario: scene.scenario })));
  }

  const update = () => {
    if (store.view !== "tour") {
      // Its handles have the names of Explore's, so they leave the page with it.
      view.remove();
      intro.stop();
      return void (current = undefined);
    }
    const number = Math.min(Math.max(store.tourStep, 1), STEPS.length);
    if (number !== store.tourStep) return store.showTour(number);
    if (!view.isConnected) root.append(view);
    if (current?.step !== STEPS[number - 1]) enter(STEPS[number - 1]);
  };
  store.onChange(update);
  update();
}
