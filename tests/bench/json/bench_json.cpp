// bench-json [--size N] [WORD...]
//
// Real files, against RapidJSON and simdjson. It prints lines as bench-native does. Each decoder
// checks the UTF-8, reads floats exactly, and uses its memory again from one text to the next.
#include <scal/scal.h>

#include <rapidjson/document.h>
#include <rapidjson/writer.h>
#include <simdjson.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Job = std::function<void()>;

struct Peer {
    const char *name;
    const char *target; // the least acceptable ratio, or "-"
    Job job;
};

void check(scal_status status) {
    if (status != SCAL_OK) {
        throw std::runtime_error(scal_error_message());
    }
}

double milliseconds(const Job &job) {
    job(); // each contender starts with its own memory in the caches
    const std::clock_t start = std::clock();
    job();
    return static_cast<double>(std::clock() - start) * 1e3 / CLOCKS_PER_SEC;
}

struct Bench {
    size_t rounds = 30;
    std::vector<std::string> words;

    // The contenders take turns, so that a noisy moment is not one contender's alone.
    void run(const std::string &name, const Job &ours, const std::vector<Peer> &peers) const {
        const auto is_in_name = [&](const std::string &word) {
            return ("json " + name).find(word) != std::string::npos;
        };
        if (!words.empty() && std::none_of(words.begin(), words.end(), is_in_name)) {
            return;
        }
        double best = INFINITY;
        std::vector<double> peers_best(peers.size(), INFINITY);
        for (size_t round = 0; round < rounds; round++) {
            best = std::min(best, milliseconds(ours));
            for (size_t index = 0; index < peers.size(); index++) {
                peers_best[index] = std::min(peers_best[index], milliseconds(peers[index].job));
            }
        }
        for (size_t index = 0; index < peers.size(); index++) {
            std::printf("%s\t%s\tms\t%.3f\t%.3f\t%s\n", name.c_str(), peers[index].name, best,
                        peers_best[index], peers[index].target);
        }
    }
};

scal_status append(void *text, const char *bytes, size_t length) {
    static_cast<std::string *>(text)->append(bytes, length);
    return SCAL_OK;
}

void measure(const Bench &bench, scal_resource *heap, const std::string &path) {
    const std::string name = path.substr(path.rfind('/') + 1);
    const simdjson::padded_string text = simdjson::padded_string::load(path);
    const size_t room = 8 * text.size();

    scal_resource *arena = nullptr;
    scal_resource_options options{};
    options.size = room;
    check(scal_arena_create(heap, &options, &arena));
    scal_json_document document{};
    const Job decode = [&] {
        scal_release(&document.held);
        check(scal_resource_reset(arena));
        check(scal_json_decode(scal_resource_allocator(arena), text.data(), text.size(), nullptr,
                               &document));
    };

    std::vector<char> rapid_room(room);
    rapidjson::MemoryPoolAllocator<> rapid_pool(rapid_room.data(), room);
    rapidjson::Document rapid(&rapid_pool);
    const Job rapid_decode = [&] {
        constexpr unsigned exact =
            rapidjson::kParseFullPrecisionFlag | rapidjson::kParseValidateEncodingFlag;
        rapid.SetNull();
        rapid_pool.Clear();
        if (rapid.Parse<exact>(text.data()).HasParseError()) {
            throw std::runtime_error("RapidJSON refuses " + name);
        }
    };

    simdjson::dom::parser simd_parser;
    simdjson::dom::element simd;
    const Job simd_decode = [&] { simd = simd_parser.parse(text); };
    bench.run(name + ": decoding in C", decode,
              {{"RapidJSON", "1", rapid_decode}, {"simdjson", "-", simd_decode}});

    decode();
    rapid_decode();
    std::string written;
    rapidjson::StringBuffer rapid_written;
    const scal_writer writer = {append, &written};
    const Job encode = [&] {
        written.clear();
        check(scal_json_encode(document.value, heap, nullptr, &writer));
    };
    const Job rapid_encode = [&] {
        rapid_written.Clear();
        rapidjson::Writer<rapidjson::StringBuffer> rapid_writer(rapid_written);
        rapid.Accept(rapid_writer);
    };
    bench.run(name + ": encoding in C", encode, {{"RapidJSON", "-", rapid_encode}});
    scal_release(&document.held);
    scal_resource_release(arena);
}

} // namespace

int main(int count, char **arguments) {
    try {
        Bench bench;
        for (int index = 1; index < count; index++) {
            if (std::string(arguments[index]) == "--size" && index + 1 < count) {
                bench.rounds = std::clamp<size_t>(std::stoull(arguments[++index]) / 30000, 1, 30);
            } else {
                bench.words.emplace_back(arguments[index]);
            }
        }
        scal_resource *heap = nullptr;
        check(scal_heap_create(nullptr, nullptr, nullptr, &heap));
        const std::string fastjson = "/usr/share/gocode/src/github.com/valyala/fastjson/testdata/";
        for (const char *name : {"twitter.json", "citm_catalog.json", "canada.json"}) {
            measure(bench, heap, fastjson + name);
        }
        measure(bench, heap, "/usr/share/iso-codes/json/iso_639-3.json");
        scal_resource_release(heap);
        return 0;
    } catch (const std::exception &error) {
        (void)std::fprintf(stderr, "bench-json: %s\n", error.what());
        return 1;
    }
}
