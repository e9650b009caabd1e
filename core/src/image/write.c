/* Writing an image. Its bytes depend on the kinds, the order and the values, and on nothing else.
 */
#include "image/digest.h"
#include "image/draft.h"
#include "image/trail.h"

/* A container that is being written. */
struct frame {
    struct view source;
    struct head head;
    size_t start;
    size_t slots; /* written so far */
};

static scal_status write_container(struct draft *draft, const scal_container *container,
                                   const struct trail *trail, struct slot *link, unsigned *height);

static scal_status write_slot(struct draft *draft, struct frame *frame, const scal_value *value,
                              const struct trail *trail) {
    size_t index = frame->slots++;
    if (index % GROUP_SLOTS == 0 && index != 0) {
        uint64_t *fences = draft_at(draft, frame->start + fences_offset(slot_count(&frame->head)));
        fences[index / GROUP_SLOTS - 1] = draft->size;
    }
    struct slot slot;
    unsigned height = 0;
    if (value->type == SCAL_VALUE_CONTAINER) {
        TRY(write_container(draft, &value->as.container, trail, &slot, &height));
    } else if (value->type == SCAL_VALUE_STRING) {
        TRY(draft_string(draft, value->as.string, &slot));
    } else if (!slot_of_scalar(value, &slot)) {
        return trail_refuse(trail, SCAL_BAD_ARGUMENT, value_with_article(value), "");
    }
    ((struct slot *)draft_at(draft, frame->start + sizeof(uint64_t)))[index] = slot;
    frame->head.height = height >= frame->head.height ? height + 1 : frame->head.height;
    return SCAL_OK;
}

static scal_status write_entries(struct draft *draft, struct frame *frame,
                                 const struct trail *trail) {
    const struct view *source = &frame->source;
    for (size_t position = view_seek(source, 0); position != SCAL_NO_INDEX;
         position = view_seek(source, position + 1)) {
        scal_entry entry;
        TRY(view_read(source, position, &entry));
        if (view_is(source, IS_KEYED) && frame->head.layout != LAYOUT_RECORD) {
            TRY(write_slot(draft, frame, &entry.key, &(struct trail){trail, NULL}));
        }
        if (!view_is(source, IS_SET)) {
            TRY(write_slot(draft, frame, &entry.value, &(struct trail){trail, &entry.key}));
        }
    }
    return draft_index(draft, source, &frame->head, frame->start);
}

static void write_packed(const struct draft *draft, const struct frame *frame) {
    const struct view *source = &frame->source;
    size_t bytes = source->form == FORM_BITVECTOR
                       ? words_for_bits(source->size) * sizeof(uint64_t)
                       : source->size * packing_width(forms[source->form].packing);
    if (bytes != 0) {
        memcpy(draft_at(draft, frame->start + sizeof(uint64_t)), view_data(source), bytes);
    }
}

/* Refuses a container that no image can hold, and otherwise chooses its layout. */
static NOINLINE scal_status plan(struct draft *draft, const scal_container *container,
                                 const struct trail *trail, struct frame *frame) {
    const struct view *source = &frame->source;
    const char *kind = scal_kind_phrase(handle_kind(container));
    scal_status status = view_open(container, &frame->source);
    if (status != SCAL_OK) {
        return trail != NULL ? trail_refuse(trail, status, kind, " that has ended") : status;
    }
    if (view_calls_back(source)) {
        return trail_refuse(trail, SCAL_BAD_ARGUMENT, kind,
                            view_is(source, IS_HASHED) ? " with a custom hash"
                                                       : " with a custom comparator");
    }
    if (source->size > (view_is(source, IS_HASHED) ? HASHED_ENTRIES_MAX : FIELD_MAX)) {
        return trail_refuse(trail, SCAL_OUT_OF_RANGE, kind, " with so many entries");
    }
    frame->slots = 0;
    frame->head = (struct head){
        .count = source->size,
        .height = 1,
        .layout = layout_of(source->form),
        .descending =
            view_is(source, IS_SORTED | IS_PRIORITIZED) && view_options(source).descending,
    };
    return view_kind(source) == SCAL_UNORDERED_MAP ? draft_shape(draft, source, &frame->head)
                                                   : SCAL_OK;
}

static scal_status write_container(struct draft *draft, const scal_container *container,
                                   const struct trail *trail, struct slot *link, unsigned *height) {
    struct frame frame;
    TRY(plan(draft, container, trail, &frame));
    TRY(draft_append(draft, own_size(&frame.head), SCAL_IMAGE_ALIGNMENT, &frame.start));
    if (layout_is_packed(frame.head.layout)) {
        write_packed(draft, &frame);
    } else {
        TRY(write_entries(draft, &frame, trail));
    }
    *(uint64_t *)draft_at(draft, frame.start) = head_pack(&frame.head);
    *link = link_make(STORED_CONTAINER, (struct extent){frame.start, draft->size});
    *height = frame.head.height;
    return SCAL_OK;
}

static scal_status write_image(struct draft *draft, const scal_container *container) {
    struct image_header header = {.version = SCAL_IMAGE_VERSION};
    size_t offset = 0;
    unsigned height = 0;
    memcpy(header.magic, IMAGE_MAGIC, sizeof header.magic);
    TRY(draft_append(draft, sizeof header, SCAL_IMAGE_ALIGNMENT, &offset));
    TRY(write_container(draft, container, NULL, &header.root, &height));
    TRY(draft_append(draft, 0, SCAL_IMAGE_ALIGNMENT, &offset));
    header.size = draft->size;
    struct image_header *written = memcpy(draft->bytes, &header, sizeof header);
    written->body_checksum = digest_body(written);
    written->checksum = digest_header(written);
    return SCAL_OK;
}

scal_status scal_image_write(const scal_container *container, scal_resource *scratch,
                             const scal_writer *writer) {
    struct view view;
    TRY(require_little_endian());
    TRY(view_open(container, &view));
    struct draft draft = {.scratch = scratch != NULL ? scratch : view_home(&view)};
    TRY(scal_create(&draft.scratch->own, SCAL_UNORDERED_MAP, scal_nil(), NULL, &draft.shapes));
    scal_status status = write_image(&draft, container);
    /* The writer runs last, so that it may do anything but end the scratch memory. */
    scal_resource_retain(draft.scratch);
    scal_release(&draft.shapes);
    if (status == SCAL_OK) {
        allocator_set_busy(&draft.scratch->own, true);
        status = write_bytes(writer, draft.bytes, draft.size);
        allocator_set_busy(&draft.scratch->own, false);
    }
    resource_free_scratch(draft.scratch, draft.bytes, draft.capacity);
    scal_resource_release(draft.scratch);
    return status;
}
