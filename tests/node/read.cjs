// Reads files with readers that share no code with Plotplan, and writes what they found as JSON.
// node read.cjs step|ifc|glb FILE RESULT
const fs = require("node:fs");

function grow(box, point) {
  point.forEach((value, axis) => {
    box[0][axis] = Math.min(box[0][axis], value);
    box[1][axis] = Math.max(box[1][axis], value);
  });
}

const emptyBox = () => [Array(3).fill(Infinity), Array(3).fill(-Infinity)];

async function step(bytes) {
  const occt = await require("occt-import-js")();
  const model = occt.ReadStepFile(bytes, { linearUnit: "millimeter", linearDeflection: 0.01, angularDeflection: 1 });
  return model.meshes.map(({ name, color, attributes }) => {
    const box = emptyBox();
    const points = attributes.position.array;
    for (let at = 0; at < points.length; at += 3) grow(box, points.slice(at, at + 3));
    return { name, colour: color ?? null, box };
  });
}

async function ifc(bytes) {
  const api = new (require("web-ifc").IfcAPI)();
  await api.Init();
  const model = api.OpenModel(bytes);
  const elements = [];
  api.StreamAllMeshes(model, (mesh) => {
    const box = emptyBox();
    for (let index = 0; index < mesh.geometries.size(); index++) {
      const { geometryExpressID, flatTransformation: m } = mesh.geometries.get(index);
      const geometry = api.GetGeometry(model, geometryExpressID);
      const data = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      for (let at = 0; at < data.length; at += 6) {
        const [x, y, z] = [0, 1, 2].map(
          (row) => m[row] * data[at] + m[row + 4] * data[at + 1] + m[row + 8] * data[at + 2] + m[row + 12],
        );
        grow(box, [x, -z, y]); // web-ifc turns the model so that y is up.
      }
    }
    const line = api.GetLine(model, mesh.expressID);
    elements.push({ name: line.Name?.value, tag: line.Tag?.value ?? null, box });
  });
  return { schema: api.GetModelSchema(model), elements };
}

const glb = async (bytes) => (await require("gltf-validator").validateBytes(bytes)).issues;

const [format, file, result] = process.argv.slice(2);
({ step, ifc, glb })[format](new Uint8Array(fs.readFileSync(file))).then((found) => {
  fs.writeFileSync(result, JSON.stringify(found));
  process.exit(0);
});
