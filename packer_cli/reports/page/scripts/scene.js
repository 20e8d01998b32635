// One container's load. Lengths are in cm: x runs to the door, y to the right as seen from it, z up.

const AXES = [0, 1, 2];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

class Scene {
  constructor({ size, shell, door, centre, loadLine, obstacles, places, steps }) {
    Object.assign(this, { size, shell, door, centre, loadLine, obstacles, places });
    this.steps = steps.map(([line, ...numbers], index) => {
      const [low, piece, grid] = [numbers.slice(0, 3), numbers.slice(3, 6), numbers.slice(6)];
      const high = AXES.map((axis) => low[axis] + piece[axis] * grid[axis]);
      return { number: index + 1, line, low, high, piece, grid };
    });
  }

  // The piece nearest the eye on the line through `point` toward `eye`, among the steps that count.
  pick(point, eye, counts) {
    let nearest = null;
    for (const step of this.steps.filter(counts)) {
      let [far, near] = [-Infinity, Infinity];
      for (const axis of AXES) {
        const ends = [step.low, step.high].map((corner) => (corner[axis] - point[axis]) / eye[axis]);
        far = Math.max(far, Math.min(...ends));
        near = Math.min(near, Math.max(...ends));
      }
      if (far < near && (!nearest || near > nearest.distance)) nearest = { step, distance: near };
    }
    if (!nearest) return null;
    const { step, distance } = nearest;
    const cell = AXES.map((axis) => {
      const inside = point[axis] + distance * eye[axis] - step.low[axis];
      return clamp(Math.floor(inside / step.piece[axis]), 0, step.grid[axis] - 1);
    });
    return { step, cell, low: AXES.map((axis) => step.low[axis] + cell[axis] * step.piece[axis]) };
  }
}
