/* The m-dimensional tensor of sums that SoftTensor and SortTensor explore. A cell is a tuple of m
 * coordinates, one on each axis. Only the cells visited are stored, and a tag is a cell's number.
 */
#ifndef CS_PAPER_TENSOR_H
#define CS_PAPER_TENSOR_H

#include "paper/method.h"

typedef struct cs_tensor {
    const cs_selection *selection;
    size_t axis_count;
    cs_item_list *axes; /* each array's items, in the order that the method gives them */
    uint32_t *tuple;    /* the cell being worked on */
    int64_t *sums;      /* its partial sums, in preorder */
    uint32_t **chunks;  /* the stored cells, which never move */
    size_t chunk_capacity;
    unsigned chunk_shift; /* a chunk holds 2^chunk_shift cells */
    uint64_t cell_count;
} cs_tensor;

/* Starts with empty axes and `tuple` at the origin. Fails at once unless `min_cells`, which the
 * method is sure to store, fit in memory. */
bool cs_tensor_open(cs_tensor *tensor, const cs_selection *selection, double min_cells);

static inline uint32_t *cs_tensor_cell(const cs_tensor *tensor, uint64_t tag) {
    uint64_t offset = tag & ((UINT64_C(1) << tensor->chunk_shift) - 1);
    return tensor->chunks[tag >> tensor->chunk_shift] + offset * tensor->axis_count;
}

/* Call once every axis has its first item. */
void cs_tensor_start(cs_tensor *tensor);

/* Sets one coordinate of `tuple`. */
void cs_tensor_move(cs_tensor *tensor, size_t axis, size_t coordinate);

/* Moves `tuple` to a stored cell. */
void cs_tensor_recall(cs_tensor *tensor, uint64_t tag);

/* Stores `tuple` as a new cell, and gives its sum and tag. */
bool cs_tensor_store(cs_tensor *tensor, cs_item *item);

/* A cs_answer's trace, whose source is the tensor. */
void cs_tensor_trace(const void *source, uint64_t tag, uint32_t *positions);

#endif
