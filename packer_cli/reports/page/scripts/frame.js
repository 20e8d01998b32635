// What surrounds the cargo, drawn in 2D: the far walls before it, and the edges and marks after it.

const DOOR_COLOUR = "#b3410a";

function trace(context, camera, corners) {
  context.beginPath();
  corners.forEach((corner) => context.lineTo(...camera.project(corner)));
  context.closePath();
}

function containerFaces({ size }, camera) {
  return AXES.flatMap((axis) =>
    [0, 1].map((side) => ({
      axis,
      isFar: camera.eye[axis] * (side ? 1 : -1) < 0,
      corners: [[0, 0], [1, 0], [1, 1], [0, 1]].map(([u, v]) =>
        AXES.map((each) => size[each] * [side, u, v][(each - axis + 3) % 3]),
      ),
    })),
  );
}

function drawDoor(context, { size: [length, width], door }, camera) {
  const [left, right] = [(width - door[0]) / 2, (width + door[0]) / 2];
  trace(context, camera, [[length, left, 0], [length, right, 0], [length, right, door[1]], [length, left, door[1]]]);
  Object.assign(context, { strokeStyle: DOOR_COLOUR, lineWidth: 2.5 });
  context.stroke();
}

function drawLabel(context, text, x, y, colour) {
  Object.assign(context, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 4 });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

function drawCentre(context, [x, y], label) {
  Object.assign(context, { strokeStyle: "#000", lineWidth: 1 });
  for (const quarter of [0, 1, 2, 3]) {
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, 7, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
    context.fillStyle = quarter % 2 ? "#000" : "#fff";
    context.fill();
    context.stroke();
  }
  drawLabel(context, label, x, y + 22, "#000");
}

function drawBehindCargo(context, scene, camera) {
  for (const { axis, corners } of containerFaces(scene, camera).filter((face) => face.isFar)) {
    trace(context, camera, corners);
    Object.assign(context, { fillStyle: ["#dbe2ea", "#e5eaf0", "#cbd4de"][axis], strokeStyle: "#98a5b4", lineWidth: 1 });
    context.fill();
    context.stroke();
  }
  drawDoor(context, scene, camera);
}

function drawOverCargo(context, scene, camera, labels, isComplete) {
  Object.assign(context, { strokeStyle: "#56637388", lineWidth: 1, lineJoin: "round", textAlign: "center" });
  context.font = `600 12px ${getComputedStyle(context.canvas).fontFamily}`;
  for (const { corners } of containerFaces(scene, camera).filter((face) => !face.isFar)) {
    trace(context, camera, corners);
    context.stroke();
  }
  if (camera.eye[0] > -1e-6) drawDoor(context, scene, camera);
  const [x, y] = camera.project([scene.size[0], scene.size[1] / 2, 0]);
  drawLabel(context, labels.door, x + 22 * camera.right[0], y + 20, DOOR_COLOUR);
  if (isComplete) drawCentre(context, camera.project(scene.centre), labels.centre);
}
