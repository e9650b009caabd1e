// Tells the story of one input: SCAL_FUZZ_TRACE=1 fuzz-operations FILE
#include "session.hpp"

#include <sanitizer/common_interface_defs.h>

#include <cstdlib>
#include <iostream>

static const bool is_tracing = std::getenv("SCAL_FUZZ_TRACE") != nullptr;

void trace_step(void (*step)()) {
    if (is_tracing) {
        std::array<char, 128> name{};
        // The symbolizer takes a return address, and looks just before it.
        __sanitizer_symbolize_pc(reinterpret_cast<char *>(step) + 1, "%f", name.data(),
                                 name.size());
        std::cerr << name.data() << '\n';
    }
}

void trace_status(scal_status status) {
    if (is_tracing && status != SCAL_OK) {
        std::cerr << "  failed: " << scal_error_message() << '\n';
    }
}

static scal_status print(void * /*context*/, const char *bytes, size_t length) {
    std::cerr << std::string_view(bytes, length);
    return SCAL_OK;
}

void trace_holds() {
    const scal_writer writer = {print, nullptr};
    for (size_t index = 0; is_tracing && index < session.holds.size(); index++) {
        const Hold &hold = session.holds[index];
        if (hold.model) {
            std::cerr << "  " << index << ": ";
            trace_status(scal_describe(&hold.real, &writer));
            std::cerr << "; the model has " << hold.model->entries.size() << " entries\n";
        }
    }
}
