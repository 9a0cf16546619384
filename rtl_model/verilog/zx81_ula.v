// The ZX81's Ferranti ULA (2C184E), pin for pin. It reads beside rtl_model/ula/ula.h, and the two
// agree at every edge.
//
// Everything is clocked by the oscillator. Each of the real chip's transparent latches is a
// register, NAME_held, and a wire, NAME, that follows the strobes at once.
`default_nettype none

module zx81_ula (
    input  wire       osc,      // 6.5 MHz
    output wire       clk_n,    // a transistor inverts it for the CPU
    inout  wire [8:0] a,        // A8'-A0'
    input  wire       a14,
    input  wire       a15,
    inout  wire [7:0] d,
    input  wire       m1_n,
    input  wire       mreq_n,
    input  wire       iorq_n,
    input  wire       rd_n,
    input  wire       wr_n,
    input  wire       halt_n,
    output wire       nmi_n,
    output wire       romcs_n,
    output wire       ramcs_n,
    input  wire [4:0] kbd,      // low for a pressed key
    input  wire       tape_in,
    input  wire       ntsc_n,
    output wire       video     // low for sync, high for white; a divider makes it black as it floats
);
    localparam [7:0] LINE_CLOCKS = 207;
    localparam [7:0] HSYNC_START = 16;
    localparam [7:0] HSYNC_CLOCKS = 16;

    // How far a character has come.
    localparam [1:0] IDLE = 0;
    localparam [1:0] CODE = 1;     // from T2: the code is latched
    localparam [1:0] PATTERN = 2;  // from T3: the pattern is due at the next falling edge

    reg       clk = 0;  // in the CPU's sense
    reg       vsync_held = 0;
    reg       nmi_on_held = 0;
    reg [7:0] hcount_held = 0;
    reg [2:0] row = 0;
    reg [1:0] fetch = IDLE;
    reg [5:0] code = 0;
    reg       inverse = 0;
    reg [7:0] shift = 0;  // bit 7 is the pixel on the pin, 1 for black

    wire acknowledge = !m1_n && !iorq_n;
    wire port_read = !iorq_n && !rd_n && !a[0];
    wire port_write = !iorq_n && !wr_n;
    wire starts_vsync = port_read && !nmi_on_held;

    wire [7:0] hcount = acknowledge ? 0 : hcount_held;
    wire vsync = !port_write && (starts_vsync || vsync_held);
    wire nmi_on = port_write ? !a[0] || (a[1] && nmi_on_held) : nmi_on_held;
    wire hsync = hcount >= HSYNC_START && hcount < HSYNC_START + HSYNC_CLOCKS;
    wire sync = vsync || hsync;

    // /MREQ falls in the middle of T1, so the first falling edge to find it low is T2's.
    wire is_character = !m1_n && !mreq_n && a15 && halt_n && !d[6];
    wire forces_nop = fetch != IDLE && !m1_n;
    wire drives_address = fetch != IDLE && m1_n;
    wire [7:0] port_value = {tape_in, ntsc_n, 1'b1, kbd};

    assign clk_n = !clk;
    assign a = drives_address ? {code, row} : 9'bz;
    assign d = port_read || forces_nop ? (port_read ? port_value : 8'h00) : 8'bz;
    assign nmi_n = !(nmi_on && hsync);
    // /RD plays no part, so memory is selected in refresh too.
    assign romcs_n = mreq_n || a14;
    assign ramcs_n = mreq_n || !a14;
    assign video = sync || !shift[7] ? !sync : 1'bz;

    always @(posedge osc) begin
        clk <= !clk;
        vsync_held <= vsync;
        nmi_on_held <= nmi_on;
        hcount_held <= hcount;
        shift <= shift << 1;
        if (starts_vsync) row <= 0;

        if (!clk) begin  // the CPU's clock rises
            if (!acknowledge) hcount_held <= hcount == LINE_CLOCKS - 1 ? 0 : hcount + 1;
            if (hcount == HSYNC_START - 1 && !vsync) row <= row + 1;
        end else if (fetch == IDLE && is_character) begin
            {inverse, code} <= {d[7], d[5:0]};
            fetch <= CODE;
        end else if (fetch == CODE && m1_n) begin
            fetch <= PATTERN;
        end else if (fetch == PATTERN && m1_n) begin
            shift <= inverse ? ~d : d;
            fetch <= IDLE;
        end
    end
endmodule

`default_nettype wire
