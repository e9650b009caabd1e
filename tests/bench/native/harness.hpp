// What the rows of the native benchmark share.
#ifndef SCAL_BENCH_HARNESS_HPP
#define SCAL_BENCH_HARNESS_HPP

#include <scal/scal.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

// Does a job once and returns its figure, of which less is better.
using Trial = std::function<double()>;

struct Peer {
    std::string name;
    Trial trial;
    double target = 0; // the least acceptable ratio of the peer's figure to scal's; 0 for none
};

struct Row {
    std::string name;
    std::string unit;
    Trial scal;
    std::vector<Peer> peers;
};

using Rows = std::vector<Row>;

// "Level with" a peer: as near as two runs of the same code come to each other.
constexpr double LEVEL = 0.95;

void add_allocator_rows(Rows &rows, size_t size);
void add_container_rows(Rows &rows, size_t size);
void add_lua_state_rows(Rows &rows, size_t size);
void add_shape_rows(Rows &rows, size_t size);

// The processor time of this process, the kernel's share included.
double cpu_nanoseconds();

template <typename Job> double nanoseconds_each(size_t count, Job job) {
    const double start = cpu_nanoseconds();
    job();
    return (cpu_nanoseconds() - start) / static_cast<double>(count);
}

[[noreturn]] void fail(const char *cause);

inline void check(scal_status status) {
    if (status != SCAL_OK) {
        fail(scal_error_message());
    }
}

inline void require(bool condition, const char *cause) {
    if (!condition) {
        fail(cause);
    }
}

// Makes the compiler assume that the memory at `address` is read.
inline void escape(const void *address) { asm volatile("" : : "r"(address) : "memory"); }

// A new heap on malloc, or a new arena or pool on one.
class Resource {
  public:
    using Create = scal_status (*)(scal_resource *, const scal_resource_options *,
                                   scal_resource **);
    explicit Resource(Create create = nullptr, size_t first_chunk = 0);
    Resource(const Resource &) = delete;
    Resource &operator=(const Resource &) = delete;
    ~Resource() { scal_resource_release(resource); }

    scal_resource *get() const { return resource; }
    scal_stats stats() const;

  private:
    scal_resource *resource = nullptr;
};

struct Container : scal_container {
    Container(const Resource &resource, scal_kind kind, const scal_options *options = nullptr)
        : scal_container() {
        check(
            scal_create(scal_resource_allocator(resource.get()), kind, scal_nil(), options, this));
    }
    Container(const Container &) = delete;
    Container &operator=(const Container &) = delete;
    ~Container() { scal_release(this); }
};

#endif
