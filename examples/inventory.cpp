/* Standard containers and scal's own, side by side under one budget.
 * Build: c++ -std=c++17 inventory.cpp $(pkg-config --cflags --libs scal) */
#include <scal/scal.hpp>

#include <iostream>
#include <map>
#include <string>
#include <vector>

static void run() {
    scal_resource_options options{};
    options.name = "level";
    options.limit = 64 << 10;
    const scal::resource level = scal::resource::heap().pool(options);

    /* The map passes the pool on to its strings. */
    scal::memory_resource memory(level);
    std::pmr::map<std::pmr::string, int> stock(&memory);
    stock["potion of moderate healing"] = 3;
    stock["rope"] = 1;

    /* A scal container, which a script could share, stores C++ objects in the pool too. */
    const scal::container labels(level, SCAL_VECTOR);
    for (const auto &[name, count] : stock) {
        scal::check(scal_push(labels.get(), scal::object(name)));
        std::cout << count << ' ' << name << '\n';
    }
    scal_value first;
    scal::check(scal_at(labels.get(), 0, &first));
    if (const auto *label = scal::object_if<std::pmr::string>(first)) {
        std::cout << "first of " << labels.size() << ": " << *label << '\n';
    }

    try {
        const std::vector<double, scal::allocator<double>> terrain(1 << 20, level);
    } catch (const std::bad_alloc &) {
        std::cout << "the terrain is over budget\n";
    }
}

int main() {
    if (scal::status_of(run) != SCAL_OK) {
        std::cerr << scal_error_message() << '\n';
        return 1;
    }
}
