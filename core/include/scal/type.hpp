/* C++ objects as the elements of scal's containers.
 *
 * type_of<T>() makes the hooks of a scal_type from T's own constructors, destructor, operator== and
 * std::hash. A class that uses a scal::allocator or a std::pmr allocator is given one for the
 * resource that it is stored in. A std::pmr allocator only points at its memory_resource, so that
 * lies right after the object and ends with it:
 *
 *     | T | scal::memory_resource |
 */
#ifndef SCAL_TYPE_HPP
#define SCAL_TYPE_HPP

#include "scal/allocator.hpp"
#include "scal/type_traits.hpp"

#include <cstddef>
#include <typeinfo>

namespace scal {

namespace detail {

/* What the argument of scal_construct() points at. */
struct recipe {
    void (*make)(const recipe &self, void *object, scal_allocator *inner);
};

template <class T> struct hooks {
    using pmr_allocator = std::pmr::polymorphic_allocator<std::byte>;
    static constexpr bool uses_scal = std::uses_allocator_v<T, allocator<std::byte>>;
    static constexpr bool uses_pmr = !uses_scal && std::uses_allocator_v<T, pmr_allocator>;
    static constexpr bool uses_allocator = uses_scal || uses_pmr;
    static constexpr bool can_copy = is_copyable<T>::value;
    /* A copy is preferred wherever a move, or undoing it, could fail and lose the contents. */
    static constexpr bool can_move = !can_copy        ? std::is_move_constructible_v<T>
                                     : uses_allocator ? has<allocator_getter, T>::value
                                                      : std::is_nothrow_move_constructible_v<T>;

    static constexpr size_t tail_alignment = uses_pmr ? alignof(memory_resource) : 1;
    static constexpr size_t tail_offset =
        (sizeof(T) + tail_alignment - 1) / tail_alignment * tail_alignment;

    static T &at(void *object) noexcept { return *std::launder(static_cast<T *>(object)); }
    static const T &at(const void *object) noexcept { return at(const_cast<void *>(object)); }
    static void *tail(void *object) noexcept { return static_cast<char *>(object) + tail_offset; }

    template <class Allocator, class... Arguments>
    static void make_with(void *object, const Allocator &given, Arguments &&...arguments) {
        if constexpr (std::is_constructible_v<T, std::allocator_arg_t, const Allocator &,
                                              Arguments...>) {
            ::new (object) T(std::allocator_arg, given, std::forward<Arguments>(arguments)...);
        } else {
            ::new (object) T(std::forward<Arguments>(arguments)..., given);
        }
    }

    template <class... Arguments>
    static void make(void *object, [[maybe_unused]] scal_allocator *inner,
                     Arguments &&...arguments) {
        if constexpr (uses_scal) {
            make_with(object, allocator<std::byte>(scal_allocator_outer(inner)),
                      std::forward<Arguments>(arguments)...);
        } else if constexpr (uses_pmr) {
            auto *memory = ::new (tail(object)) memory_resource(scal_allocator_outer(inner));
            try {
                make_with(object, pmr_allocator(memory), std::forward<Arguments>(arguments)...);
            } catch (...) {
                memory->~memory_resource();
                throw;
            }
        } else if constexpr (std::is_constructible_v<T, Arguments...>) {
            ::new (object) T(std::forward<Arguments>(arguments)...);
        } else {
            ::new (object) T{std::forward<Arguments>(arguments)...};
        }
    }

    static scal_status construct(void *object, const void *argument,
                                 scal_allocator *inner) noexcept {
        const auto *steps = static_cast<const recipe *>(argument);
        if (steps == nullptr) {
            return scal_fail(SCAL_BAD_ARGUMENT, "a C++ object is made in place by scal::emplace");
        }
        return status_of([&] { steps->make(*steps, object, inner); });
    }

    static scal_status copy(void *object, const void *source, scal_allocator *inner) noexcept {
        return status_of([&] { make(object, inner, at(source)); });
    }

    static bool lies_in(const T &object, scal_resource *place) noexcept {
        if constexpr (uses_pmr) {
            return *object.get_allocator().resource() == memory_resource(place);
        } else {
            return object.get_allocator() == decltype(object.get_allocator())(place);
        }
    }

    static scal_status move(void *object, void *source, scal_allocator *inner) noexcept {
        if constexpr (uses_allocator && can_copy) {
            if (!lies_in(at(source), scal_allocator_outer(inner))) {
                return copy(object, source, inner);
            }
        }
        return status_of([&] { make(object, inner, std::move(at(source))); });
    }

    static void restore(void *source, void *object) noexcept {
        if constexpr (uses_allocator && can_copy) {
            if (!(at(source).get_allocator() == at(object).get_allocator())) {
                return; /* move() made a copy */
            }
        }
        if constexpr (uses_allocator && std::is_move_assignable_v<T>) {
            /* Between unequal allocators this may allocate. If it cannot, nothing else could. */
            status_of([&] { at(source) = std::move(at(object)); });
        } else if constexpr (uses_allocator) {
            const auto own = at(source).get_allocator();
            at(source).~T();
            make_with(source, own, std::move(at(object)));
        } else {
            at(source).~T();
            ::new (source) T(std::move(at(object)));
        }
    }

    static void destroy(void *object) noexcept {
        at(object).~T();
        if constexpr (uses_pmr) {
            std::launder(static_cast<memory_resource *>(tail(object)))->~memory_resource();
        }
    }

    /* The bytes of any other class mean nothing, so such an object equals only itself. */
    static bool equal(const void *left, const void *right) noexcept {
        if constexpr (is_comparable<T>::value) {
            return at(left) == at(right);
        } else {
            return left == right;
        }
    }

    /* Without std::hash all hash alike, which is slow but agrees with any equality. */
    static uint64_t hash([[maybe_unused]] const void *object) noexcept {
        if constexpr (has<standard_hash, T>::value) {
            return std::hash<T>()(at(object));
        } else {
            return 0;
        }
    }

    static scal_type describe() noexcept {
        scal_type type{};
#if defined(__cpp_rtti) || defined(_CPPRTTI)
        type.name = typeid(T).name();
#endif
        type.size = uses_pmr ? tail_offset + sizeof(memory_resource) : sizeof(T);
        type.alignment = alignof(T) > tail_alignment ? alignof(T) : tail_alignment;
        type.uses_allocator = uses_allocator;
        type.construct = construct;
        if constexpr (!std::is_trivially_copyable_v<T> || !can_copy || uses_allocator) {
            if constexpr (can_copy) {
                type.copy = copy;
            }
            if constexpr (can_move) {
                type.move = move;
                type.restore = restore;
            }
            /* A type with no hooks at all would be copied as bytes. */
            if (!std::is_trivially_destructible_v<T> || uses_pmr || !(can_copy || can_move)) {
                type.destroy = destroy;
            }
        }
        if constexpr (is_comparable<T>::value || !std::is_trivially_copyable_v<T>) {
            type.equal = equal;
            type.hash = hash;
        }
        return type;
    }
};

} // namespace detail

/* The scal_type of T, which lasts as long as the program. */
template <class T> const scal_type *type_of() noexcept {
    static_assert(std::is_same_v<T, std::decay_t<T>>, "T must be a plain object type");
    static const scal_type type = detail::hooks<T>::describe();
    return &type;
}

/* A value that points at `source`, which is copied where it is stored; or moved, if an rvalue. */
template <class T> scal_value object(T &&source) noexcept {
    const scal_value value = scal_object(type_of<std::decay_t<T>>(), std::addressof(source));
    return std::is_same_v<T, std::decay_t<T>> ? scal_give(value) : value;
}

/* The object in a value, or null if that is not a T. */
template <class T> T *object_if(const scal_value &value) noexcept {
    const bool is_one =
        value.type == SCAL_VALUE_OBJECT && value.as.object.type == type_of<std::remove_cv_t<T>>();
    return is_one ? static_cast<T *>(value.as.object.address) : nullptr;
}

/* What emplace() returns. It points at the arguments, so use it in the same expression. */
template <class T, class... Arguments> class emplacement : detail::recipe {
  public:
    explicit emplacement(Arguments &&...arguments) noexcept
        // NOLINTNEXTLINE(clang-analyzer-optin.cplusplus.UninitializedObject): an empty tuple
        : recipe{make_from}, arguments_(std::forward<Arguments>(arguments)...) {}

    operator scal_value() const &&noexcept {
        return scal_construct(type_of<T>(), static_cast<const recipe *>(this));
    }

  private:
    static void make_from(const recipe &self, void *object, scal_allocator *inner) {
        std::apply(
            [&](auto &...arguments) {
                detail::hooks<T>::make(object, inner, static_cast<Arguments &&>(arguments)...);
            },
            static_cast<const emplacement &>(self).arguments_);
    }

    std::tuple<Arguments &&...> arguments_;
};

/* A value that becomes a T, made from `arguments`, where it is stored. */
template <class T, class... Arguments>
emplacement<T, Arguments...> emplace(Arguments &&...arguments) noexcept {
    return emplacement<T, Arguments...>(std::forward<Arguments>(arguments)...);
}

} // namespace scal

#endif
