/** The folders of lib/, lowest first. A folder imports only from earlier rows and from itself. */
const layers = [
  ["tuning"],
  ["core", "host"],
  ["native"],
  ["blas", "lapack"],
  ["seam"],
  ["ops"],
  ["linalg"],
  ["algorithms"],
  ["matrix"],
  ["io", "quantum"],
  ["cluster"],
];

const layerRules = layers.flatMap((row, level) =>
  row.map((folder) => ({
    name: `layer-${folder}`,
    severity: "error",
    from: { path: `^lib/${folder}/` },
    to: {
      path: "^lib/",
      pathNot: `^lib/(${[...layers.slice(0, level).flat(), folder].join("|")})/`,
    },
  })),
);

module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "addon-stays-in-native",
      severity: "error",
      from: { pathNot: "^lib/native/" },
      to: { path: "^lib/native/addon\\.ts$" },
    },
    ...layerRules,
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["node", "import"] },
  },
};
