<?xml version="1.0" encoding="UTF-8"?>
<protocol name="inputwire_v1">
  <interface name="inputwire_manager_v1" version="1">
    <description summary="gives a surface an inputwire channel"/>

    <enum name="error">
      <entry name="bad_argument" value="0" summary="no such lane"/>
    </enum>

    <enum name="lane">
      <entry name="socket" value="0"/>
      <entry name="ring" value="1"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="its channels go on"/>
    </request>

    <request name="get_channel">
      <description summary="ask for all of a surface's input, in place of wl_seat">
        The answer is ready or closed. A surface has at most one channel, and a client at most 16.
      </description>
      <arg name="id" type="new_id" interface="inputwire_channel_v1"/>
      <arg name="surface" type="object" interface="wl_surface"/>
      <arg name="lane" type="uint" enum="lane"/>
    </request>

    <request name="get_gamepad_channel">
      <description summary="ask for gamepads and vibration, beside wl_seat">
        The answer is ready or closed. The channel hears of devices at once, and has the gamepads
        while any of the client's surfaces has the focus. It takes the place of an earlier one.
      </description>
      <arg name="id" type="new_id" interface="inputwire_channel_v1"/>
      <arg name="lane" type="uint" enum="lane"/>
    </request>
  </interface>

  <interface name="inputwire_channel_v1" version="1">
    <description summary="one channel">
      It lasts until this object or its surface is destroyed, or the client closes its end. The
      surface's input then comes through wl_seat again.
    </description>

    <request name="destroy" type="destructor"/>

    <event name="ready">
      <description summary="the client's end">
        Give it to InputChannel::Adopt or inputwire_client_create.
      </description>
      <arg name="fd" type="fd"/>
    </event>

    <event name="closed">
      <description summary="it was refused, or has ended"/>
      <arg name="reason" type="string"/>
    </event>
  </interface>
</protocol>
