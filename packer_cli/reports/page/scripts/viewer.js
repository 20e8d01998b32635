// One container's 3D view with its slider, legend and tip. Users' text only ever goes into textContent.

const PLAY_TIME = 20000; // ms for a whole load, within these bounds for one step
const [QUICKEST_STEP, SLOWEST_STEP] = [30, 700];

class Viewer {
  constructor(root, { lines, schemes }, renderer) {
    Object.assign(this, { root, lines, schemes, renderer, pointed: null, timer: 0, frame: 0 });
    const parts = { canvas: "canvas", slider: "input", play: ".play", count: "output", caption: ".caption", tip: ".tip" };
    for (const [name, selector] of Object.entries(parts)) this[name] = root.querySelector(selector);
    this.scene = new Scene(JSON.parse(root.dataset.scene));
    this.camera = new Camera(this.scene.size, this.canvas.clientWidth, this.canvas.clientHeight);
    this.sentences = document.getElementById(root.dataset.sheet).querySelectorAll("label:not(.secure) span");
    this.legend = [...root.parentElement.querySelectorAll(".legend button")];
    this.total = this.slider.max = this.scene.steps.length;
    this.colourBy(root.parentElement.dataset.colouring ?? "line");
    this.listen();
    this.show(this.total, false);
  }

  listen() {
    const moved = () => this.point();
    const onClick = (selector, act) => {
      for (const button of this.root.parentElement.querySelectorAll(selector)) {
        button.addEventListener("click", () => {
          act(button.dataset);
          moved();
        });
      }
    };
    watchGestures(this.canvas, this.camera, moved, (...place) => this.point(...place));
    onClick("[data-view]", ({ view }) => this.camera.look(view));
    onClick("[data-zoom]", ({ zoom }) => this.camera.zoomBy(Number(zoom)));
    onClick("[data-move]", ({ move }) => this.pauseAt(this.shown + Number(move)));
    onClick("[data-shade]", ({ shade }) => this.choose(Number(shade)));
    onClick("[data-scheme]", ({ scheme }) => this.colourBy(scheme));
    onClick(".play", () => (this.timer ? this.pauseAt(this.shown) : this.start()));
    this.slider.addEventListener("input", () => this.pauseAt(this.slider.valueAsNumber));
    new ResizeObserver(moved).observe(this.canvas);
  }

  // Shows the first `count` steps, and tells the last of them in words.
  show(count, isTold = true) {
    this.shown = this.slider.value = clamp(count, 0, this.total);
    this.currentStep = this.shown < this.total ? this.shown : 0;
    this.count.textContent = `${this.shown} / ${this.total}`;
    const sentence = isTold && this.sentences[this.shown - 1];
    this.caption.textContent = sentence ? sentence.textContent : this.caption.dataset.help;
    this.point();
  }

  start() {
    const advance = () => (this.shown + 1 < this.total ? this.show(this.shown + 1) : this.pauseAt(this.total));
    this.show(this.shown < this.total ? this.shown : 0);
    this.timer = setInterval(advance, clamp(PLAY_TIME / this.total, QUICKEST_STEP, SLOWEST_STEP));
    this.play.textContent = this.play.dataset.pause;
  }

  pauseAt(count) {
    clearInterval(this.timer);
    this.timer = 0;
    this.play.textContent = this.play.dataset.play;
    this.show(count);
  }

  // A scheme gives each line a shade, as its number in the legend and its colour.
  colourBy(scheme) {
    const section = this.root.parentElement;
    section.dataset.colouring = scheme;
    this.shades = this.schemes[scheme];
    for (const legend of section.querySelectorAll(".legend")) legend.hidden = legend.dataset.legend !== scheme;
    for (const button of section.querySelectorAll("[data-scheme]")) {
      button.setAttribute("aria-pressed", button.dataset.scheme === scheme);
    }
    this.choose(0);
  }

  choose(shade) {
    this.chosenShade = shade === this.chosenShade ? 0 : shade;
    for (const button of this.legend) {
      button.setAttribute("aria-pressed", Number(button.dataset.shade) === this.chosenShade);
    }
  }

  // Without a place, nothing is pointed at. Either way the picture is drawn again.
  point(x, y) {
    const isChosen = (step) => !this.chosenShade || this.shades[step.line][0] === this.chosenShade;
    const isSolid = (step) => step.number <= this.shown && isChosen(step);
    this.pointed = x === undefined ? null : this.scene.pick(this.camera.unproject(x, y), this.camera.eye, isSolid);
    this.tip.hidden = !this.pointed;
    if (this.pointed) this.describe(this.pointed, x, y);
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  describe({ step, low }, x, y) {
    const { tip, camera } = this;
    const { name, details } = this.lines[step.line];
    const [walls] = this.scene.shell;
    const [front, left, up] = AXES.map((axis) => Number((low[axis] - walls[axis]).toFixed(1)));
    const place = tip.dataset.place.replace(/{(\w+)}/g, (_, key) => ({ step: step.number, front, left, up })[key]);
    tip.firstChild.textContent = name;
    tip.lastChild.textContent = `${details}\n${place}`;
    tip.style.left = `${clamp(x + 14, 0, camera.width - tip.offsetWidth)}px`;
    tip.style.top = `${y + 30 + tip.offsetHeight < camera.height ? y + 18 : y - 14 - tip.offsetHeight}px`;
  }

  draw() {
    const { canvas, camera, scene } = this;
    this.frame = 0;
    if (!canvas.clientWidth) return;
    camera.resize(canvas.clientWidth, canvas.clientHeight);
    const ratio = Math.min(devicePixelRatio, 2);
    const [width, height] = [Math.round(camera.width * ratio), Math.round(camera.height * ratio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    drawBehindCargo(context, scene, camera);
    const cargo = this.renderer()?.draw(this, width, height);
    if (cargo) context.drawImage(cargo, 0, 0, camera.width, camera.height);
    drawOverCargo(context, scene, camera, canvas.dataset, this.shown);
  }

  // Hundreds of full canvases would exhaust a phone's memory.
  release() {
    if (this.timer) this.pauseAt(this.shown);
    this.canvas.width = this.canvas.height = 1;
  }
}
