/* For the instrumented build of `vwafer check`: as epp.ld, but with a gap behind each variable. */
ENTRY(_start)
PHDRS { all PT_LOAD FLAGS(7); }
SECTIONS {
    . = 0;
    .text : { KEEP(*(.text.start)) *(.text.vectors) *(.text .text.*) } :all
    .rodata : { *(.rodata .rodata.* .sdata2*) *(.data.*Lubsan*) } :all
    .init_array : {
        PROVIDE(__init_array_start = .);
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
        PROVIDE(__init_array_end = .);
    } :all
    .data : ALIGN(512) SUBALIGN(512) {
        KEEP(*(.data.parameters))
        *(.data)
        __spaced_start = .;
        *(.data.* .sdata*)
    } :all
    .bss : ALIGN(512) SUBALIGN(512) {
        __bss_start = .;
        *(.sbss* .bss .bss.* COMMON)
        . = ALIGN(512);
        __bss_end = .;
        PROVIDE(__heap_start = .);
        PROVIDE(_end = .);
        PROVIDE(end = .);
    } :all
    .epp_waivers 0 (INFO) : { KEEP(*(.epp_waivers)) }
    /DISCARD/ : { *(.comment .note* .eh_frame* .fini_array* .gnu.attributes .PPC.EMB.apuinfo) }
}
