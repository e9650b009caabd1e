/* Writing an image. Its bytes depend on the kinds, the order and the values, and on nothing else.
 */
#include "containers/reading/visitor.h"
#include "image/digest.h"
#include "image/draft.h"

/* A container that is being written. It lies in the notes of the visitor's level. */
struct frame {
    struct head head;
    size_t start;
    size_t slots; /* written so far */
};

_Static_assert(sizeof(struct frame) <= LEVEL_NOTES_SIZE, "a level has room for a frame");

static struct frame *frame_of(struct level *level) { return (struct frame *)level->notes; }

/* Refuses the value that the outermost `depth` levels lead to. */
static COLD scal_status refuse(const struct visitor *visitor, size_t depth, scal_status status,
                               const char *what, const char *detail) {
    char place[VISITOR_PATH_SIZE];
    return FAIL(status, "cannot save %s%s%s", what, detail, visitor_place(visitor, depth, place));
}

/* Fills the next slot of a frame with a value that is `height` levels high. */
static void fill_slot(const struct draft *draft, struct frame *frame, struct slot slot,
                      unsigned height) {
    ((struct slot *)draft_at(draft, frame->start + sizeof(uint64_t)))[frame->slots++] = slot;
    frame->head.height = height >= frame->head.height ? height + 1 : frame->head.height;
}

static void write_packed(const struct draft *draft, const struct view *source, size_t start) {
    size_t bytes = source->form == FORM_BITVECTOR
                       ? words_for_bits(source->size) * sizeof(uint64_t)
                       : source->size * packing_width(forms[source->form].packing);
    if (bytes != 0) {
        memcpy(draft_at(draft, start + sizeof(uint64_t)), view_data(source), bytes);
    }
}

/* Refuses a container that no image can hold, and otherwise chooses its layout. */
static scal_status plan(struct draft *draft, const struct visitor *visitor, struct head *head) {
    const struct view *source = &visitor->level->view;
    const char *kind = scal_kind_phrase(view_kind(source));
    if (view_calls_back(source)) {
        return refuse(visitor, visitor->depth - 1, SCAL_BAD_ARGUMENT, kind,
                      view_is(source, IS_HASHED) ? " with a custom hash"
                                                 : " with a custom comparator");
    }
    if (source->size > (view_is(source, IS_HASHED) ? HASHED_ENTRIES_MAX : FIELD_MAX)) {
        return refuse(visitor, visitor->depth - 1, SCAL_OUT_OF_RANGE, kind,
                      " with so many entries");
    }
    if (layout_of(source->form) == LAYOUT_COUNT) {
        return refuse(visitor, visitor->depth - 1, SCAL_BAD_ARGUMENT, kind, " in this format");
    }
    *head = (struct head){
        .count = source->size,
        .height = 1,
        .layout = layout_of(source->form),
        .descending =
            view_is(source, IS_SORTED | IS_PRIORITIZED) && view_options(source).descending,
    };
    return view_kind(source) == SCAL_UNORDERED_MAP ? draft_shape(draft, source, head) : SCAL_OK;
}

static scal_status begin_container(struct draft *draft, struct visitor *visitor,
                                   const scal_value *container) {
    if (scal_check(&container->as.container) != SCAL_OK) {
        return refuse(visitor, visitor->depth, SCAL_RELEASED,
                      scal_kind_phrase(handle_kind(&container->as.container)), " that has ended");
    }
    TRY(visitor_enter(visitor, container));
    struct frame *frame = frame_of(visitor->level);
    frame->slots = 0;
    TRY(plan(draft, visitor, &frame->head));
    return draft_append(draft, own_size(&frame->head), SCAL_IMAGE_ALIGNMENT, &frame->start);
}

/* Completes the innermost container, and links it into its parent or else `root`. */
static scal_status end_container(struct draft *draft, struct visitor *visitor, struct slot *root) {
    const struct frame frame = *frame_of(visitor->level);
    if (layout_is_packed(frame.head.layout)) {
        write_packed(draft, &visitor->level->view, frame.start);
    } else {
        TRY(draft_index(draft, &visitor->level->view, &frame.head, frame.start));
    }
    *(uint64_t *)draft_at(draft, frame.start) = head_pack(&frame.head);
    *root = link_make(STORED_CONTAINER, (struct extent){frame.start, draft->size});
    TRY(visitor_leave(visitor));
    if (visitor->level != NULL) {
        fill_slot(draft, frame_of(visitor->level), *root, frame.head.height);
    }
    return SCAL_OK;
}

static scal_status write_value(struct draft *draft, struct visitor *visitor,
                               const scal_value *value) {
    struct frame *frame = frame_of(visitor->level);
    if (frame->slots % GROUP_SLOTS == 0 && frame->slots != 0) {
        uint64_t *fences = draft_at(draft, frame->start + fences_offset(slot_count(&frame->head)));
        fences[frame->slots / GROUP_SLOTS - 1] = draft->size;
    }
    struct slot slot;
    if (value->type == SCAL_VALUE_CONTAINER) {
        return begin_container(draft, visitor, value);
    }
    if (value->type == SCAL_VALUE_STRING) {
        TRY(draft_string(draft, value->as.string, &slot));
    } else if (!slot_of_scalar(value, &slot)) {
        return refuse(visitor, visitor->depth, SCAL_BAD_ARGUMENT, value_with_article(value), "");
    }
    fill_slot(draft, frame, slot, 0);
    return SCAL_OK;
}

static scal_status write_step(struct draft *draft, struct visitor *visitor, struct slot *root) {
    struct level *level = visitor->level;
    unsigned layout = frame_of(level)->head.layout;
    scal_value value;
    if (layout_is_packed(layout)) {
        return end_container(draft, visitor, root);
    }
    TRY(visitor_next(visitor, &value));
    if (level->role == SCAL_ROLE_END) {
        return end_container(draft, visitor, root);
    }
    bool is_in_shape = level->role == SCAL_ROLE_KEY && layout == LAYOUT_RECORD;
    return is_in_shape ? SCAL_OK : write_value(draft, visitor, &value);
}

static scal_status write_containers(struct draft *draft, const scal_container *container,
                                    struct slot *root) {
    struct visitor visitor;
    scal_value outermost = scal_nested(container);
    visitor_start(&visitor, draft->scratch);
    scal_status status = begin_container(draft, &visitor, &outermost);
    while (status == SCAL_OK && visitor.level != NULL) {
        status = write_step(draft, &visitor, root);
    }
    return visitor_end(&visitor, status);
}

static scal_status write_image(struct draft *draft, const scal_container *container) {
    struct image_header header = {.version = SCAL_IMAGE_VERSION};
    size_t offset = 0;
    memcpy(header.magic, IMAGE_MAGIC, sizeof header.magic);
    TRY(draft_append(draft, sizeof header, SCAL_IMAGE_ALIGNMENT, &offset));
    TRY(write_containers(draft, container, &header.root));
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
