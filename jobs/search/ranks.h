/* A campaign as rank 0 describes it to the other ranks. */
#ifndef SG_JOBS_SEARCH_RANKS_H
#define SG_JOBS_SEARCH_RANKS_H

#include "jobs/search/driver.h"

/* Rank 0: offers the others a part in the work of these workers. */
void sg_ranks_offer(sg_cluster *cluster, const sg_workers *workers, double deadline);

/* Other ranks: works on whatever rank 0 offers, until that leaves the cluster. */
void sg_ranks_serve(const sg_host *host, int threads);

#endif
