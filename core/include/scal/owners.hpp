/* Types that own a reference to a resource, or a held handle to a container. Their functions throw
 * as check() does. */
#ifndef SCAL_OWNERS_HPP
#define SCAL_OWNERS_HPP

#include "scal/container.h"
#include "scal/error.hpp"

#include <memory_resource>

namespace scal {

/* One reference to a resource, or none. A copy is another reference to the same one. */
class resource {
  public:
    resource() noexcept = default;
    /* Adds a reference of its own; adopt() takes over the caller's. */
    explicit resource(scal_resource *borrowed) noexcept
        : pointer_(borrowed != nullptr ? scal_resource_retain(borrowed) : nullptr) {}
    resource(const resource &other) noexcept : resource(other.pointer_) {}
    resource(resource &&other) noexcept : pointer_(other.detach()) {}
    resource &operator=(resource other) noexcept {
        std::swap(pointer_, other.pointer_);
        return *this;
    }
    ~resource() { scal_resource_release(pointer_); }

    static resource adopt(scal_resource *held) noexcept {
        resource owner;
        owner.pointer_ = held;
        return owner;
    }

    /* A new heap on malloc. */
    static resource heap(const scal_resource_options &options = {}) {
        resource created;
        check(scal_heap_create(nullptr, nullptr, &options, &created.pointer_));
        return created;
    }

    /* Each of these creates a resource that draws on this one. */
    resource arena(const scal_resource_options &options = {}) const {
        return child(scal_arena_create, options);
    }
    resource pool(const scal_resource_options &options = {}) const {
        return child(scal_pool_create, options);
    }
    resource tracker(const scal_resource_options &options = {}) const {
        return child(scal_tracker_create, options);
    }
    resource locked(const scal_resource_options &options = {}) const {
        return child(scal_locked_create, options);
    }

    /* Creates a resource that draws on `source`, and has the same home as this one. `source` must
     * last until that closes. Whatever it throws is a refusal. */
    resource over(std::pmr::memory_resource &source,
                  const scal_resource_options &options = {}) const {
        scal_resource_functions functions{};
        functions.allocate = allocate_from;
        functions.deallocate = deallocate_to;
        resource created;
        check(scal_custom_create(scal_resource_home(required()), &functions, &source, &options,
                                 &created.pointer_));
        return created;
    }

    /* scal_resource_reset(), which is not what reset() means for a smart pointer. */
    void reset() const { check(scal_resource_reset(required())); }
    void close() const { check(scal_resource_close(required())); }

    scal_stats stats() const {
        scal_stats figures;
        check(scal_resource_stats(required(), &figures));
        return figures;
    }

    scal_resource *get() const noexcept { return pointer_; }
    explicit operator bool() const noexcept { return pointer_ != nullptr; }

    /* Hands the reference to the caller, who must release it. */
    [[nodiscard]] scal_resource *detach() noexcept { return std::exchange(pointer_, nullptr); }

    /* As get(), but throws if there is no resource. */
    scal_resource *required() const {
        if (pointer_ == nullptr) {
            throw error(SCAL_BAD_ARGUMENT, "this scal::resource is empty");
        }
        return pointer_;
    }

  private:
    template <class Create>
    resource child(Create create, const scal_resource_options &options) const {
        resource created;
        check(create(required(), &options, &created.pointer_));
        return created;
    }

    static void *allocate_from(void *source, size_t size, size_t alignment,
                               const void * /*hint*/) noexcept {
        try {
            return static_cast<std::pmr::memory_resource *>(source)->allocate(size, alignment);
        } catch (...) {
            return nullptr;
        }
    }

    static void deallocate_to(void *source, void *block, size_t size, size_t alignment) noexcept {
        static_cast<std::pmr::memory_resource *>(source)->deallocate(block, size, alignment);
    }

    scal_resource *pointer_ = nullptr;
};

/* A held handle. It can be moved but not copied, since a copy could mean two things: hold() makes
 * another handle, and copy() another container. One that is new or moved from has ended. */
class container {
  public:
    container() noexcept = default;
    container(scal_allocator *allocator, scal_kind kind, scal_value init = scal_nil(),
              const scal_options &options = {}) {
        check(scal_create(allocator, kind, init, &options, &handle_));
    }
    container(const resource &place, scal_kind kind, scal_value init = scal_nil(),
              const scal_options &options = {})
        : container(scal_resource_allocator(place.required()), kind, init, options) {}
    container(container &&other) noexcept : handle_(other.detach()) {}
    container &operator=(container &&other) noexcept {
        container taken(std::move(other));
        std::swap(handle_, taken.handle_);
        return *this;
    }
    ~container() { scal_release(&handle_); }

    /* Takes over a held handle, and leaves it ended. */
    static container adopt(scal_container &held) noexcept {
        container owner;
        std::swap(owner.handle_, held);
        return owner;
    }

    /* Holds the container of any handle, such as one that was read from a parent. */
    static container hold(const scal_container &handle) {
        container owner;
        check(scal_hold(&handle, &owner.handle_));
        return owner;
    }

    /* As scal_from(). */
    static container from(const resource &place, scal_value init) {
        container created;
        check(scal_from(scal_resource_allocator(place.required()), init, &created.handle_));
        return created;
    }

    /* A deep copy in `target`, or where the policy says if that is empty. */
    container copy(const resource &target = {}) const {
        container created;
        check(scal_copy(&handle_, target ? scal_resource_allocator(target.get()) : nullptr,
                        &created.handle_));
        return created;
    }

    void close() { check(scal_close(&handle_)); }

    size_t size() const {
        size_t count = 0;
        check(scal_size(&handle_, &count));
        return count;
    }

    const scal_container *get() const noexcept { return &handle_; }

    /* Whether the container lives. */
    explicit operator bool() const noexcept { return scal_check(&handle_) == SCAL_OK; }

    /* Hands the held handle to the caller, who must release it. */
    [[nodiscard]] scal_container detach() noexcept { return std::exchange(handle_, {}); }

  private:
    scal_container handle_{};
};

} // namespace scal

#endif
