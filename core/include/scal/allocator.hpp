/* Standard containers on scal's resources.
 *
 * Both types keep their resource alive, but cannot stop a reset or a close, which frees the blocks
 * without telling their owners. Destroy a standard container before that, or never touch it again.
 */
#ifndef SCAL_ALLOCATOR_HPP
#define SCAL_ALLOCATOR_HPP

#include "scal/owners.hpp"

namespace scal {

namespace detail {

inline void *allocate(scal_resource *source, size_t size, size_t alignment) {
    void *block = scal_allocate(source, size, alignment);
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    return block;
}

} // namespace detail

/* Two are equal when they have the same scal resource. As with any std::pmr::memory_resource, this
 * object must outlive the containers that point at it. */
class memory_resource : public std::pmr::memory_resource {
  public:
    explicit memory_resource(scal_resource *source) noexcept : source_(source) {}
    explicit memory_resource(const scal::resource &source) : source_(source.required()) {}
    memory_resource(const memory_resource &) noexcept = default;
    /* Containers that point here would free their blocks into another resource. */
    memory_resource &operator=(const memory_resource &) = delete;

    scal_resource *resource() const noexcept { return source_.get(); }

  private:
    void *do_allocate(size_t size, size_t alignment) override {
        return detail::allocate(resource(), size, alignment);
    }

    void do_deallocate(void *block, size_t size, size_t alignment) override {
        scal_deallocate(resource(), block, size, alignment);
    }

    bool do_is_equal(const std::pmr::memory_resource &other) const noexcept override {
#if defined(__cpp_rtti) || defined(_CPPRTTI)
        const auto *ours = dynamic_cast<const memory_resource *>(&other);
        return ours != nullptr && ours->resource() == resource();
#else
        return this == &other;
#endif
    }

    scal::resource source_;
};

/* An Allocator that stays with its container in an assignment or a swap, and that a copy of the
 * container gets too. It has no max_size(): a limit would then throw std::length_error. */
template <class T> class allocator {
  public:
    using value_type = T;
    using propagate_on_container_copy_assignment = std::false_type;
    using propagate_on_container_move_assignment = std::false_type;
    using propagate_on_container_swap = std::false_type;
    using is_always_equal = std::false_type;

    allocator(scal_resource *source) noexcept : source_(source) {}
    allocator(const scal::resource &source) : source_(source.required()) {}
    template <class U> allocator(const allocator<U> &other) noexcept : source_(other.resource()) {}
    /* These serve for moves too: a container that was moved from goes on using its allocator. */
    allocator(const allocator &) noexcept = default;
    allocator &operator=(const allocator &) noexcept = default;

    // NOLINTBEGIN(bugprone-sizeof-expression): T may well be a pointer
    [[nodiscard]] T *allocate(size_t count) const {
        if (count > SIZE_MAX / sizeof(T)) {
            throw std::bad_array_new_length();
        }
        return static_cast<T *>(detail::allocate(resource(), count * sizeof(T), alignof(T)));
    }

    void deallocate(T *block, size_t count) const noexcept {
        scal_deallocate(resource(), block, count * sizeof(T), alignof(T));
    }
    // NOLINTEND(bugprone-sizeof-expression)

    scal_resource *resource() const noexcept { return source_.get(); }

  private:
    scal::resource source_;
};

template <class T, class U>
bool operator==(const allocator<T> &left, const allocator<U> &right) noexcept {
    return left.resource() == right.resource();
}

template <class T, class U>
bool operator!=(const allocator<T> &left, const allocator<U> &right) noexcept {
    return !(left == right);
}

} // namespace scal

#endif
