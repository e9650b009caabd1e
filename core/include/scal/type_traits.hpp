/* What type.hpp needs to know about a class. */
#ifndef SCAL_TYPE_TRAITS_HPP
#define SCAL_TYPE_TRAITS_HPP

#include <functional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

namespace scal {

namespace detail {

template <template <class> class Expression, class T, class = void> struct has : std::false_type {};
template <template <class> class Expression, class T>
struct has<Expression, T, std::void_t<Expression<T>>> : std::true_type {};

template <class T>
using equality = decltype(bool(std::declval<const T &>() == std::declval<const T &>()));
template <class T> using standard_hash = decltype(std::hash<T>()(std::declval<const T &>()));
template <class T> using allocator_getter = decltype(std::declval<const T &>().get_allocator());

/* Whether Trait holds for what T contains. A standard container declares a copy constructor and an
 * operator== even if its elements have none, and using those would not compile. */
template <template <class> class Trait, class T, class = void> struct of_parts : std::true_type {};
template <template <class> class Trait, class T>
struct of_parts<Trait, T, std::enable_if_t<!std::is_same_v<typename T::value_type, T>>>
    : Trait<std::remove_cv_t<typename T::value_type>> {};
template <template <class> class Trait, class... Parts>
struct of_parts<Trait, std::tuple<Parts...>> : std::conjunction<Trait<std::remove_cv_t<Parts>>...> {
};
template <template <class> class Trait, class First, class Second>
struct of_parts<Trait, std::pair<First, Second>> : of_parts<Trait, std::tuple<First, Second>> {};
template <template <class> class Trait, class... Parts>
struct of_parts<Trait, std::variant<Parts...>> : of_parts<Trait, std::tuple<Parts...>> {};

} // namespace detail

/* Whether scal may copy a T, and compare two with ==. Specialize these for a class that declares
 * the operation but cannot compile it, such as a struct with a vector of unique_ptr. */
template <class T>
struct is_copyable
    : std::conjunction<std::is_copy_constructible<T>, detail::of_parts<is_copyable, T>> {};
template <class T>
struct is_comparable
    : std::conjunction<detail::has<detail::equality, T>, detail::of_parts<is_comparable, T>> {};

} // namespace scal

#endif
