// A parallel projection that orbits the plant, with z up, and the gestures that move it.

const VIEWS = {
  orbit: { bearing: -1.05, pitch: 0.5 },
  top: { bearing: -Math.PI / 2, pitch: Math.PI / 2 },
  x: { bearing: -Math.PI / 2, pitch: 0 },
  y: { bearing: 0, pitch: 0 },
};

class Orbit {
  constructor() {
    this.camera = new THREE.OrthographicCamera();
    this.target = new THREE.Vector3();
    this.metresPerPixel = 1;
    this.framing = true; // Until the user zooms or pans, the view follows what is shown.
    Object.assign(this, VIEWS.orbit);
  }

  // Unit vectors: to the right of the screen, up it, and out of it.
  axes() {
    const { bearing, pitch } = this;
    const right = new THREE.Vector3(-Math.sin(bearing), Math.cos(bearing), 0);
    const out = new THREE.Vector3(Math.cos(bearing), Math.sin(bearing), 0).multiplyScalar(Math.cos(pitch));
    out.z = Math.sin(pitch);
    return [right, out.clone().cross(right), out];
  }

  turn(dx, dy) {
    this.bearing -= dx / 160;
    this.pitch = Math.min(Math.PI / 2, Math.max(-0.3, this.pitch + dy / 160));
  }

  pan(dx, dy) {
    const [right, up] = this.axes();
    this.target.addScaledVector(right, -dx * this.metresPerPixel).addScaledVector(up, dy * this.metresPerPixel);
    this.framing = false;
  }

  // The point that is dx, dy pixels from the middle stays where it is.
  zoom(factor, dx = 0, dy = 0) {
    this.pan(-dx, -dy);
    this.metresPerPixel = Math.min(100, Math.max(1e-5, this.metresPerPixel / factor));
    this.pan(dx, dy);
  }

  frame(corners, width, height) {
    if (!corners.length) return;
    this.target.set(0, 0, 0);
    const [across, up] = this.axes().map((axis) => {
      const reaches = corners.map((corner) => corner.dot(axis));
      const low = reaches.reduce((a, b) => Math.min(a, b));
      const high = reaches.reduce((a, b) => Math.max(a, b));
      this.target.addScaledVector(axis, (low + high) / 2);
      return high - low;
    });
    this.metresPerPixel = 1.14 * Math.max(across / width, up / height, 1e-6);
  }

  aim(width, height, depth) {
    const [right, up, out] = this.axes();
    const x = (width * this.metresPerPixel) / 2;
    const y = (height * this.metresPerPixel) / 2;
    Object.assign(this.camera, { left: -x, right: x, top: y, bottom: -y, near: -depth, far: depth });
    this.camera.position.copy(this.target);
    this.camera.quaternion.setFromRotationMatrix(new THREE.Matrix4().makeBasis(right, up, out));
    this.camera.updateProjectionMatrix();
  }
}

// The wheel and an upright swipe scroll the page until the view has been clicked.
function listenForGestures(canvas, orbit, { moved, turned, clicked, hovered }) {
  const pointers = new Map();
  let travel = 0;
  const place = (event) => new THREE.Vector2(event.offsetX, event.offsetY);
  const zoomAt = (factor, { x, y }) => orbit.zoom(factor, x - canvas.clientWidth / 2, y - canvas.clientHeight / 2);

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    travel = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, place(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), place(event)];
    if (!before) return hovered(now);
    pointers.set(event.pointerId, now);
    travel += now.distanceTo(before);
    if (travel < 5) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const [dx, dy] = [now.x - before.x, now.y - before.y];
    if (other) zoomAt((now.distanceTo(other) + 1) / (before.distanceTo(other) + 1), now.clone().lerp(other, 0.5));
    if (other || event.shiftKey || event.buttons > 1) orbit.pan(dx / pointers.size, dy / pointers.size);
    else turned(dx, dy);
    moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel < 5 && event.button === 0) clicked(place(event));
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) return;
    event.preventDefault();
    zoomAt(Math.exp(-Math.max(-40, Math.min(40, event.deltaY * (event.deltaMode ? 16 : 1))) / 200), place(event));
    moved();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if ((!step && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (factor) orbit.zoom(factor);
    else if (event.shiftKey) orbit.pan(...step);
    else turned(...step);
    moved();
  });
}
