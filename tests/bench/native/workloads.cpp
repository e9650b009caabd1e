#include "workloads.hpp"

#include <string_view>

std::vector<int64_t> integers(Shape shape, size_t count) {
    std::mt19937_64 random(count);
    std::vector<int64_t> numbers(count);
    for (size_t index = 0; index < count; index++) {
        numbers[index] = static_cast<int64_t>(shape == Shape::strided ? index << 32 : random());
    }
    switch (shape) {
    case Shape::random: break;
    case Shape::sorted: std::sort(numbers.begin(), numbers.end()); break;
    case Shape::reversed: std::sort(numbers.rbegin(), numbers.rend()); break;
    case Shape::equal: numbers.assign(count, 7); break;
    case Shape::strided: std::shuffle(numbers.begin(), numbers.end(), random); break;
    }
    return numbers;
}

std::vector<std::string> strings(const std::string &prefix, size_t count) {
    std::vector<std::string> texts;
    for (const int64_t number : integers(Shape::random, count)) {
        texts.push_back(prefix + std::to_string(static_cast<uint64_t>(number) >> 30));
    }
    return texts;
}

namespace {

bool is_less(const scal_value &left, const scal_value &right) {
    if (left.type == SCAL_VALUE_STRING) {
        return std::string_view(left.as.string.bytes, left.as.string.length) <
               std::string_view(right.as.string.bytes, right.as.string.length);
    }
    return left.type == SCAL_VALUE_FLOAT ? left.as.number < right.as.number
                                         : left.as.integer < right.as.integer;
}

} // namespace

void require_sorted(const scal_container *vector) {
    size_t size = 0;
    check(scal_size(vector, &size));
    for (size_t index = 1; index < size; index++) {
        scal_value earlier;
        scal_value later;
        check(scal_at(vector, index - 1, &earlier));
        check(scal_at(vector, index, &later));
        require(!is_less(later, earlier), "a sort left its vector out of order");
    }
}
