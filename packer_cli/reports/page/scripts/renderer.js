// Draws cargo with WebGL. A step is one box, on which the shader rules the edges of its pieces, so the
// cost follows the steps and not the pieces. All viewers share one context: browsers allow only a few.

const VERTEX_SHADER = `
attribute vec3 position, cell, colour;
attribute vec2 owner; // step, shade
uniform mat3 view;
uniform vec3 target;
uniform float chosenShade, currentStep, pointedStep, ghosts;
varying vec3 inGrid;
varying vec4 paint;
varying float pointed;
void main() {
  bool isGhost = chosenShade > 0.0 && owner.y != chosenShade;
  bool isEarlier = currentStep > 0.0 && owner.x != currentStep;
  gl_Position = isGhost == (ghosts > 0.0) ? vec4(view * (position - target), 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
  inGrid = cell;
  paint = vec4(mix(colour, vec3(0.93), isEarlier ? 0.55 : 0.0), isEarlier ? 0.3 : 0.62);
  if (isGhost) paint = vec4(0.62, 0.67, 0.73, 0.5);
  pointed = float(owner.x == pointedStep);
}`;

const FRAGMENT_SHADER = `
#extension GL_OES_standard_derivatives : enable
precision highp float;
uniform vec3 pointedCell;
uniform float opacity, lineWidth;
varying vec3 inGrid;
varying vec4 paint; // colour, and the strength of the edges
varying float pointed;
void main() {
  vec3 perPixel = fwidth(inGrid) + 1e-6;
  vec3 pixelsToEdge = (0.5 - abs(fract(inGrid) - 0.5)) / perPixel;
  // Edges fade where they lie so close that they would cover the face.
  vec3 edges = (1.0 - smoothstep(0.0, lineWidth, pixelsToEdge)) * (1.0 - smoothstep(0.25, 0.7, perPixel));
  vec3 colour = paint.rgb;
  if (pointed > 0.5 && floor(inGrid) == pointedCell) colour = vec3(1.0, 0.93, 0.35);
  colour = mix(colour, vec3(0.08, 0.1, 0.14), paint.a * max(edges.x, max(edges.y, edges.z)));
  gl_FragColor = vec4(colour, 1.0) * opacity;
}`;

const ATTRIBUTES = { position: 3, cell: 3, colour: 3, owner: 2 };
const FLOATS_PER_VERTEX = 11;
const VERTICES_PER_STEP = 36;
const FACE_CORNERS = [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]];
const FACE_LIGHT = [0.8, 0.94, 1.1];
const GHOST_OPACITY = 0.06;

function stepVertices({ number, low, high, grid }, [shade, colour]) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);
  const vertices = [];
  for (const axis of AXES) {
    const lit = channels.map((channel) => Math.min(1, channel * FACE_LIGHT[axis]));
    for (const side of [0, 1]) {
      for (const [u, v] of FACE_CORNERS) {
        const corner = [];
        corner[axis] = side;
        [corner[(axis + 1) % 3], corner[(axis + 2) % 3]] = side ? [u, v] : [v, u];
        const cell = AXES.map((each) => corner[each] * grid[each]);
        cell[axis] += 0.5 - side; // the middle of the outer piece, so that the face itself is no edge
        vertices.push(...AXES.map((each) => (corner[each] ? high : low)[each]), ...cell, ...lit, number, shade);
      }
    }
  }
  return vertices;
}

class Renderer {
  // Null where the browser cannot draw.
  static create() {
    const gl = document.createElement("canvas").getContext("webgl");
    if (!gl || !gl.getExtension("OES_standard_derivatives")) return null;
    const program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    return gl.getProgramParameter(program, gl.LINK_STATUS) ? new Renderer(gl, program) : null;
  }

  constructor(gl, program) {
    Object.assign(this, { gl, program, scene: null, shades: null });
    gl.useProgram(program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    let offset = 0;
    for (const [name, size] of Object.entries(ATTRIBUTES)) {
      const location = gl.getAttribLocation(program, name);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 4 * FLOATS_PER_VERTEX, 4 * offset);
      offset += size;
    }
    [gl.DEPTH_TEST, gl.CULL_FACE, gl.BLEND].forEach((feature) => gl.enable(feature));
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  upload(scene, shades) {
    const floatsPerStep = VERTICES_PER_STEP * FLOATS_PER_VERTEX;
    const vertices = new Float32Array(scene.steps.length * floatsPerStep);
    scene.steps.forEach((step, index) => {
      vertices.set(stepVertices(step, shades[step.line]), index * floatsPerStep);
    });
    this.gl.bufferData(this.gl.ARRAY_BUFFER, vertices, this.gl.STATIC_DRAW);
    Object.assign(this, { scene, shades });
  }

  set(uniforms) {
    for (const [name, value] of Object.entries(uniforms)) {
      const location = this.gl.getUniformLocation(this.program, name);
      if (value.length === 9) this.gl.uniformMatrix3fv(location, false, value);
      else if (value.length === 3) this.gl.uniform3fv(location, value);
      else this.gl.uniform1f(location, value);
    }
  }

  // Returns a canvas to copy from at once.
  draw({ scene, shades, camera, shown, currentStep, chosenShade, pointed }, width, height) {
    const { gl } = this;
    if (scene !== this.scene || shades !== this.shades) this.upload(scene, shades);
    if (gl.canvas.width !== width || gl.canvas.height !== height) Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.set({ view: camera.matrix(), target: camera.target, chosenShade, currentStep, ghosts: 0, opacity: 1 });
    this.set({ pointedStep: pointed?.step.number ?? 0, pointedCell: pointed?.cell ?? [0, 0, 0] });
    this.set({ lineWidth: 0.5 + (0.7 * width) / camera.width });
    gl.drawArrays(gl.TRIANGLES, 0, shown * VERTICES_PER_STEP);
    if (chosenShade) {
      gl.depthMask(false);
      this.set({ ghosts: 1, opacity: GHOST_OPACITY });
      gl.drawArrays(gl.TRIANGLES, 0, shown * VERTICES_PER_STEP);
    }
    return gl.canvas;
  }
}
