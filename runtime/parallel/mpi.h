/* The transport over MPI. It belongs to the whole process, so only programs link it. */
#ifndef SG_RUNTIME_PARALLEL_MPI_H
#define SG_RUNTIME_PARALLEL_MPI_H

#include "runtime/parallel/transport.h"

/* Without mpirun there is just rank 0. Fails if a launcher has started several ranks that this
 * build cannot join. */
sg_status sg_mpi_start(sg_transport *transport, sg_error *error);

/* Delivers what is still under way. */
void sg_mpi_stop(void);

#endif
