/* The collector reserves twice the machine's memory, or half of the address-space limit if that is less. A fixed range in its
 * settings would end a process whose own limit is lower, so it is shown a limit instead. */
#include <sys/resource.h>

int __real_getrlimit64(int, struct rlimit64 *);

static const rlim64_t MANAGED_HEAP_BYTES = 4ULL << 30;

int __wrap_getrlimit64(int resource, struct rlimit64 *limit) {
    int failure = __real_getrlimit64(resource, limit);
    if (!failure && resource == RLIMIT_AS && limit->rlim_cur > 2 * MANAGED_HEAP_BYTES) limit->rlim_cur = 2 * MANAGED_HEAP_BYTES;
    return failure;
}
