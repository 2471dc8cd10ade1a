/* One segment at address 0. The stack grows down from __memory_bytes, which `vwafer epp build`
 * takes from the spec. An image that is too large still links, so that `vwafer check` can say so. */
ENTRY(_start)
PROVIDE(__memory_bytes = 12288);
/* Tells vwafer that the program means the chain and loopback bits as docs/registers.md gives them. */
__register_layout_2 = 1;
PHDRS { all PT_LOAD FLAGS(7); }
SECTIONS {
    . = 0;
    .text : { KEEP(*(.text.start)) *(.text.vectors) *(.text .text.*) } :all
    .rodata : { *(.rodata .rodata.* .sdata2*) } :all
    .init_array : {
        PROVIDE(__init_array_start = .);
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
        PROVIDE(__init_array_end = .);
    } :all
    .data : { KEEP(*(.data.parameters)) *(.data .data.* .sdata*) } :all
    .bss : ALIGN(4) {
        __bss_start = .;
        *(.sbss* .bss .bss.* COMMON)
        . = ALIGN(4);
        __bss_end = .;
        PROVIDE(__heap_start = ALIGN(8));
        PROVIDE(_end = .);
        PROVIDE(end = .);
    } :all
    .epp_waivers 0 (INFO) : { KEEP(*(.epp_waivers)) }
    /DISCARD/ : { *(.comment .note* .eh_frame* .fini_array* .gnu.attributes .PPC.EMB.apuinfo) }
}
