/* A sum of many doubles that keeps what each addition rounds away (Knuth's two-sum), so that its
 * error does not grow with their number. Zero-initialise it. */
#ifndef CS_COUNTING_RUNNING_SUM_H
#define CS_COUNTING_RUNNING_SUM_H

typedef struct cs_running_sum {
    double rounded, lost;
} cs_running_sum;

static inline void cs_add_term(cs_running_sum *sum, double term) {
    double next = sum->rounded + term;
    double taken = next - sum->rounded;
    sum->lost += (sum->rounded - (next - taken)) + (term - taken);
    sum->rounded = next;
}

static inline double cs_total(cs_running_sum sum) { return sum.rounded + sum.lost; }

#endif
