#include "base/shares.h"

#include "base/key.h"

void cs_shares_open(cs_shares *shares, size_t count, size_t items, size_t start_cost) {
    shares->lock = (cs_mutex)CS_MUTEX_INIT;
    shares->count = count;
    shares->start_cost = start_cost;
    for (size_t i = 0; i < count; i++)
        shares->unclaimed[i] = (cs_work_range){items / count * i, items / count * (i + 1)};
    shares->unclaimed[count - 1].end = items;
}

void cs_shares_close(cs_shares *shares) { cs_mutex_destroy(&shares->lock); }

static size_t length_of(cs_work_range share) { return share.end - share.begin; }

cs_work_range cs_claim(cs_shares *shares, size_t index, size_t most) {
    cs_mutex_lock(&shares->lock);
    cs_work_range *own = &shares->unclaimed[index];
    cs_work_range claimed = {own->begin, own->begin + cs_min(most, length_of(*own))};
    own->begin = claimed.end;
    cs_mutex_unlock(&shares->lock);
    return claimed;
}

bool cs_take_over(cs_shares *shares, size_t index) {
    cs_mutex_lock(&shares->lock);
    cs_work_range *longest = shares->unclaimed;
    for (size_t i = 1; i < shares->count; i++) {
        if (length_of(shares->unclaimed[i]) > length_of(*longest)) longest = &shares->unclaimed[i];
    }
    bool repays = length_of(*longest) > 2 * shares->start_cost + 1;
    if (repays) {
        size_t middle = longest->end - (length_of(*longest) - shares->start_cost) / 2;
        shares->unclaimed[index] = (cs_work_range){middle, longest->end};
        longest->end = middle;
    }
    cs_mutex_unlock(&shares->lock);
    return repays;
}
