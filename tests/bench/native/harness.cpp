// bench-native [--size N] [WORD...]
//
// Runs the rows whose names hold any of the words; those of the group "shapes" only if that is one
// of the words. Prints a line for each row and peer, with tabs between the row, the peer, the unit,
// scal's figure, the peer's figure, and the least acceptable ratio of the two or "-".
#include "harness.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <ctime>

double cpu_nanoseconds() {
    timespec now{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) * 1e9 + static_cast<double>(now.tv_nsec);
}

void fail(const char *cause) { throw std::runtime_error(cause); }

Resource::Resource(Create create, size_t first_chunk) {
    check(scal_heap_create(nullptr, nullptr, nullptr, &resource));
    if (create != nullptr) {
        scal_resource *heap = resource;
        scal_resource_options options{};
        options.size = first_chunk;
        const scal_status status = create(heap, &options, &resource);
        scal_resource_release(heap);
        check(status);
    }
}

scal_stats Resource::stats() const {
    scal_stats stats;
    check(scal_resource_stats(resource, &stats));
    return stats;
}

namespace {

constexpr int LEAST_ROUNDS = 3;
constexpr int MOST_ROUNDS = 100;
constexpr std::chrono::seconds TIME_FOR_A_ROW(8);

int complain(const std::exception &error) {
    (void)std::fprintf(stderr, "bench-native: %s\n", error.what());
    return 1;
}

// In a process of its own, so that no contender inherits the state that another left malloc in.
double isolated(const Trial &trial) {
    int ends[2];
    require(pipe(ends) == 0, "could not open a pipe");
    double figure = 0;
    const pid_t child = fork();
    require(child >= 0, "could not start a process");
    if (child == 0) {
        try {
            figure = trial();
            _exit(write(ends[1], &figure, sizeof figure) == sizeof figure ? 0 : 1);
        } catch (const std::exception &error) {
            _exit(complain(error));
        }
    }
    close(ends[1]);
    const bool has_figure = read(ends[0], &figure, sizeof figure) == sizeof figure;
    close(ends[0]);
    require(waitpid(child, nullptr, 0) == child && has_figure, "a trial failed");
    return figure;
}

// The contenders take turns, so that a noisy moment is not one contender's alone.
void run(const Row &row) {
    double best = INFINITY;
    std::vector<double> peers_best(row.peers.size(), INFINITY);
    const auto now = std::chrono::steady_clock::now;
    const auto deadline = now() + TIME_FOR_A_ROW;
    for (int round = 0; round < LEAST_ROUNDS || (round < MOST_ROUNDS && now() < deadline);
         round++) {
        best = std::min(best, isolated(row.scal));
        for (size_t index = 0; index < row.peers.size(); index++) {
            peers_best[index] = std::min(peers_best[index], isolated(row.peers[index].trial));
        }
    }
    for (size_t index = 0; index < row.peers.size(); index++) {
        const Peer &peer = row.peers[index];
        std::printf("%s\t%s\t%s\t%.2f\t%.2f\t", row.name.c_str(), peer.name.c_str(),
                    row.unit.c_str(), best, peers_best[index]);
        std::printf(peer.target != 0 ? "%.3g\n" : "-\n", peer.target);
    }
    require(std::fflush(stdout) == 0, "could not write the results");
}

struct Request {
    size_t size = 1000000;
    bool wants_shapes = false;
    std::vector<std::string> words;

    bool selects(const Row &row) const {
        return words.empty() || std::any_of(words.begin(), words.end(), [&](const auto &word) {
                   return row.name.find(word) != std::string::npos;
               });
    }
};

size_t parse_size(const char *text) {
    size_t size = 0;
    const char *end = text + std::strlen(text);
    require(std::from_chars(text, end, size).ptr == end && size >= 100,
            "--size takes a whole number, 100 or more");
    return size;
}

Request parse(int count, char **arguments) {
    Request request;
    for (int index = 1; index < count; index++) {
        const std::string word = arguments[index];
        if (word == "--size") {
            request.size = parse_size(++index < count ? arguments[index] : "");
        } else if (word == "shapes") {
            request.wants_shapes = true;
        } else {
            require(word[0] != '-', "usage: bench-native [--size N] [WORD...]");
            request.words.push_back(word);
        }
    }
    return request;
}

} // namespace

int main(int count, char **arguments) {
    try {
        const Request request = parse(count, arguments);
        Rows rows;
        if (request.wants_shapes) {
            add_shape_rows(rows, request.size);
        } else {
            add_lua_state_rows(rows, request.size);
            add_allocator_rows(rows, request.size);
            add_container_rows(rows, request.size);
        }
        for (const Row &row : rows) {
            if (request.selects(row)) {
                run(row);
            }
        }
        return 0;
    } catch (const std::exception &error) {
        return complain(error);
    }
}
