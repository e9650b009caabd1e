// Steps that give unordered_maps the histories of records: many alike, wide ones, fields that are
// optional or come and go, and keys that are data. To the model they are maps like any other.
#include "session.hpp"

#include <algorithm>

// The same few hundred names everywhere, so that shapes are shared. Every third is a long string.
static Argument field_name(size_t number) {
    return text_argument((number % 3 == 2 ? "a long name for field " : "f") +
                         std::to_string(number));
}

// One map in four has ids for keys.
static Argument key_for(size_t number, bool is_id) {
    return is_id ? integer_argument(static_cast<int>(number)) : field_name(number);
}

static Argument field_value(size_t number) {
    return number % 4 == 3 ? text_argument("a value that repeats " + std::to_string(number % 3))
                           : integer_argument(static_cast<int>(number % 5));
}

// Mostly few; else close to a width at which the storage changes.
static size_t choose_width() {
    static const std::array<size_t, 8> widths = {0, 0, 2, 4, 14, 28, 62, 198};
    return 1 + widths[choose(widths.size())] + choose(4);
}

static Argument record_table(size_t first, size_t width, size_t left_out) {
    Value model{SCAL_VALUE_TABLE, 0, "", std::make_shared<Node>()};
    model.node->shape.kind = SCAL_UNORDERED_MULTIMAP;
    std::vector<scal_value> &values = session.tables.emplace_back();
    size_t salt = choose(20);
    for (size_t number = first; number < first + width; number++) {
        if ((left_out >> number % 8 & 1) == 0) {
            Argument name = key_for(number, salt % 4 == 3);
            Argument value = field_value(number + salt);
            values.insert(values.end(), {name.real, value.real});
            model.node->entries.push_back({name.model, value.model});
        }
    }
    return {scal_fields(values.data(), values.size() / 2), model};
}

static void create_records() {
    Target target = choose_allocator();
    size_t width = choose_width();
    size_t style = choose(4);
    Value model{SCAL_VALUE_TABLE, 0, "", std::make_shared<Node>()};
    std::vector<scal_value> &values = session.tables.emplace_back();
    for (size_t left = 1 + choose(width < 20 ? 12 : 2); left != 0; left--) {
        size_t first = style == 1 ? choose(200) : 0;
        Argument record = record_table(first, width, style == 2 ? choose(256) : 0);
        values.push_back(record.real);
        model.node->entries.push_back({{}, record.model});
    }
    create_from_argument(target, {scal_list(values.data(), values.size()), model});
}

static Operand choose_record() { return choose_operand(SCAL_UNORDERED_MAP, SCAL_UNORDERED_MAP); }

// Goes on from about where the record ends, as a script that builds it field by field would.
static void add_fields() {
    Operand target = choose_record();
    size_t size = 0;
    (void)scal_size(&target.real, &size);
    size_t first = choose_flag() ? size : choose(200);
    bool has_ids = choose(4) == 3;
    for (size_t number = first, end = first + choose_width(); number < end; number++) {
        put_key(target, key_for(number, has_ids), field_value(number));
    }
}

// As table.insert does, which makes an empty table a map that may yet become a vector.
static void append_by_key() {
    Operand target = choose_record();
    size_t size = 0;
    (void)scal_size(&target.real, &size);
    for (size_t number = size + 1 + choose(3); number > size; number--) {
        put_key(target, integer_argument(static_cast<int>(number)), choose_argument());
    }
}

static void erase_fields() {
    Operand target = choose_record();
    size_t stride = 1 + choose(3);
    for (size_t left = choose_width(), number = choose(8); left != 0; left--, number += stride) {
        erase_key(target, field_name(number));
    }
}

// A field goes and comes back, or makes way for a key that no other record has.
static void churn_fields() {
    Operand target = choose_record();
    bool keys_are_data = choose_flag();
    for (size_t left = 1 + choose(48), number = choose(256); left != 0; left--, number++) {
        Argument key = choose_present_key(target);
        erase_key(target, key);
        // A container in the key may be borrowed from the entry that has just gone.
        bool may_have_gone = key.model.node != nullptr;
        put_key(target,
                keys_are_data || may_have_gone ? field_name(1000 + 50 * number + left) : key,
                field_value(number));
    }
}

static void extend_by_fields() {
    Operand target = choose_record();
    size_t first = choose(32);
    size_t width = choose_width();
    extend_by(target, record_table(first, width, choose(4)));
}

// NULL unless the model can tell; nil for a field that is absent.
static const Value *field_in_model(const Value &element, const Value &name) {
    static const Value nil;
    if (!element.node) {
        return &nil;
    }
    const Node &node = readable(element.node);
    if (node.shape.kind != SCAL_UNORDERED_MAP || node.shape.calls_back) {
        return nullptr;
    }
    std::vector<size_t> found = positions_of(node, name);
    return found.empty() ? &nil : &node.entries[found[0]].value;
}

static void read_rows() {
    Operand source = choose_operand(SCAL_VECTOR, SCAL_LIST);
    const std::array names = {field_name(choose(4)), field_name(choose(32)),
                              field_name(choose(256))};
    std::array<scal_field, names.size()> fields{};
    for (size_t index = 0; index < names.size(); index++) {
        fields[index].key = names[index].real;
    }
    scal_iterator iterator;
    scal_value key = scal_integer(0);
    scal_status status = scal_iterate(&source.real, &iterator);
    for (size_t position = 0; status == SCAL_OK && key.type != SCAL_VALUE_NIL; position++) {
        status = scal_next_row(&source.real, &iterator, fields.data(), fields.size(), &key);
        attempt(status, [&] {
            const Node &node = readable(source.model);
            if (status != SCAL_OK || !node.shape.is_sequence() || position == node.entries.size()) {
                require(status == SCAL_OK);
                return;
            }
            for (size_t index = 0; index < names.size(); index++) {
                const Value *field =
                    field_in_model(node.entries[position].value, names[index].model);
                EXPECT(field == nullptr || matches(fields[index].value, *field));
            }
        });
    }
}

static void sort_by_fields() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_LIST);
    const std::array names = {field_name(choose(4)), field_name(choose(4))};
    const std::array<scal_sort_field, 2> fields = {
        {{names[0].real, choose_flag()}, {names[1].real, choose_flag()}}};
    Shape order;
    scal_sort_options options{};
    order.calls_back = choose_flag();
    options.less = order.calls_back ? less_by_weight : nullptr;
    scal_status status = scal_sort_by(&target.real, fields.data(), fields.size(), &options);
    attempt(status, [&] {
        // There are many reasons to refuse, and then only what stays unchanged is checked.
        require(status == SCAL_OK);
        Node &node = writable(target.model);
        become_vector_if_list(node);
        require(node.shape.is_sequence());
        for (size_t index = names.size(); index-- > 0;) {
            auto field = [&](const Entry &entry) -> const Value & {
                const Value *value = field_in_model(entry.value, names[index].model);
                if (value == nullptr || !is_orderable(*value)) {
                    throw Unpredictable{};
                }
                return *value;
            };
            order.descending = fields[index].descending;
            std::stable_sort(node.entries.begin(), node.entries.end(),
                             [&](const Entry &left, const Entry &right) {
                                 return comes_before(order, field(left), field(right));
                             });
        }
    });
}

void run_record_step() {
    run_one_of({create_records, create_records, add_fields, add_fields, append_by_key, erase_fields,
                churn_fields, extend_by_fields, read_rows, sort_by_fields});
}
