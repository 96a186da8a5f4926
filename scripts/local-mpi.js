// Keeps the Open MPI of the tests and the benchmark on this machine: shared memory and loopback.

/** For `mpirun`. More processes than cores may run, and those that wait give way. */
export const LOCAL_MPI_OPTIONS = [
  "--oversubscribe",
  ...["--mca", "pml", "ob1", "--mca", "btl", "self,vader"],
  ...["--mca", "oob_tcp_if_include", "lo", "--mca", "mpi_yield_when_idle", "1"],
  // CI runs in a container, as root.
  ...(process.getuid?.() === 0 ? ["--allow-run-as-root"] : []),
];

/** The same for a process that starts without `mpirun`. */
export const LOCAL_MPI_VARIABLES = {
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_mpi_yield_when_idle: "1",
};
